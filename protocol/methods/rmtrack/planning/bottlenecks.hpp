// Why a path cannot be timed, or only badly, among the trajectories of some `others`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

/// Those who stand on `track`, will park on it, or will drive over its start, in the order in which it meets
/// them.
std::vector<const Member*> robots_in_the_way(const Track& track, std::span<const Member* const> others,
                                             const TrackCache& tracks);

/// The middle of the longest obstacle on `track`, of those that hold the step `wait` if one is given.
std::optional<Point> worst_place(const Track& track, std::optional<PathStep> wait,
                                 std::span<const Member* const> others, const TrackCache& tracks);

}  // namespace fleetpact::rmtrack
