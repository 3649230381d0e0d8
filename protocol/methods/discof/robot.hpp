#pragma once

#include <memory>
#include <optional>

#include "protocol/core/method.hpp"
#include "protocol/methods/discof/rules.hpp"

namespace fleetpact::discof {

/// A DisCoF robot's mind, under the arbiter that `setting` names. `rules` must outlive it.
std::unique_ptr<Mind> robot_mind(const Rules& rules, const Setting& setting, RobotId id, Mission mission,
                                 Epoch epoch);

}  // namespace fleetpact::discof
