#pragma once

#include <algorithm>

#include "protocol/core/mind.hpp"

namespace fleetpact {

/// Null unless that robot is in range.
inline const SensedBody* neighbour(const Senses& senses, RobotId robot) {
  const auto body = std::ranges::lower_bound(senses.bodies, robot, {}, &SensedBody::id);
  return body != senses.bodies.end() && body->id == robot ? &*body : nullptr;
}

inline bool is_at_rest(const SensedBody& body) { return body.velocity == Point{}; }

}  // namespace fleetpact
