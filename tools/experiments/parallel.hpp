#pragma once

#include <cstddef>
#include <functional>

namespace fleetpact {

/// Hands out the numbers from 0 to count - 1, in order, to `threads` workers, or one for each core if
/// that is 0. No new job starts once one has returned false or thrown; the first exception comes out.
void share_out(std::size_t count, unsigned threads, const std::function<bool(std::size_t)>& job);

}  // namespace fleetpact
