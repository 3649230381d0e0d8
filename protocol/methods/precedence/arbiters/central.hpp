#pragma once

#include <memory>

#include "protocol/methods/precedence/rules.hpp"

namespace fleetpact::precedence {

/// The paper's coordinator. It starts empty: the orders that its former self gave follow from what the
/// robots report that they hold. `rules` must outlive it.
std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch);

}  // namespace fleetpact::precedence
