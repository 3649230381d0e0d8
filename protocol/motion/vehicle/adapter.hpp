// Runs a method on outside vehicles. Its minds have to move by a Follower.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "protocol/core/method.hpp"

namespace fleetpact::vehicle {

/// The range at which robots that may hold the same place sense each other.
double range_needed(std::span<const Mission> fleet, double position_error);

using SetUp = std::function<std::unique_ptr<Method>(Setting, std::span<const Mission>)>;

/// `setting` has a plane and `vehicles`. `set_up` is given the discs that the method plans for. Throws
/// BadInput.
std::unique_ptr<Method> on_vehicles(const Setting& setting, std::span<const Mission> fleet,
                                    const SetUp& set_up);

}  // namespace fleetpact::vehicle
