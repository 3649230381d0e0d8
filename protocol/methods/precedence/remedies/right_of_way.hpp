// Who gives way to whom in a jam on lanes.
//
// A siding may be far out of range, so a robot that backs off for one robot may meet another. If each pair
// took the shortest remedy, it would be sent to and fro between them. So a robot that gives way borrows the
// best claim in its jam until it is out of the way, and only a better claim turns it round again.
#pragma once

#include <optional>

#include "protocol/methods/precedence/remedies/remedy.hpp"

namespace fleetpact::precedence {

/// Whether it has borrowed a claim, and is not out of the way yet.
bool is_giving_way(const Traveller& robot);

/// The robot that is to keep its way. Empty while the shortest remedy will do: off lanes, and where no robot
/// of the jam is giving way already or has often done so.
std::optional<std::size_t> robot_with_right_of_way(const Scene& scene, const Jam& jam);

/// Its robots, the best claim first, if they have stood for long or new courses keep failing. Otherwise none.
Jam lasting_jam_by_claim(const View& view, Jam jam);

/// Whether a robot of the jam has had many new courses, and no time yet to try the last.
bool is_too_soon(const View& view, const Jam& jam);

/// Lends the jam's best claim to the robots that `reroutes` take out of the way.
void lend_right_of_way(const Scene& scene, const Jam& jam, Reroutes& reroutes);

}  // namespace fleetpact::precedence
