// Finding one robot a place where it is out of some others' way.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/plane/planner.hpp"
#include "protocol/core/method.hpp"
#include "protocol/methods/precedence/course.hpp"

namespace fleetpact::precedence {

/// Plans with a berth round each of `bodies`, leaving out any that stand on the goal. `request.avoid` is
/// not used.
std::optional<Path> plan_among(std::span<const Sighting> bodies, PlanRequest request, const Setting& setting,
                               bool keeps_right = false);

struct SidingRequest {
  Shape shape;
  std::span<const Envelope* const> keep_out;  ///< The siding is clear of these. The way to it need not be.
  std::vector<Sighting> bodies;               ///< The way is clear of these.
  double least_clearance = 0;
};

/// The nearest one on `path`, behind the arc length `at` or ahead of it.
std::optional<Move> siding_along(const Path& path, double at, const SidingRequest& request);

/// One near `from`, anywhere on the floor.
std::optional<Move> siding_near(const Pose& from, const SidingRequest& request, const Setting& setting);

/// The nearest along the lanes, from which the robot can still get to `goal`.
std::optional<Move> siding_on_lanes(const Pose& from, Point goal, const SidingRequest& request,
                                    const Setting& setting);

/// The ways along the lanes from `from` to the few nearest nodes at which two robots can change places.
std::vector<Path> ways_to_junctions(const Shape& shape, const Pose& from, const Setting& setting);

}  // namespace fleetpact::precedence
