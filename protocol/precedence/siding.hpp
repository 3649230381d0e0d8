// Finding one robot a place where it is out of some others' way.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/method.hpp"
#include "protocol/precedence/course.hpp"

namespace fleetpact::precedence {

/// Bodies that a robot at `from` is to steer clear of: each is grown by a berth, but not so far as to
/// take the robot in.
Region berths_round(std::span<const Sighting> bodies, const Shape& shape, const Pose& from);

struct SidingRequest {
  Shape shape;
  std::span<const Envelope* const> keep_out;  ///< The siding is clear of these. The way to it need not be.
  Region avoid;                               ///< The way is clear of these.
};

/// The nearest one on `path`, behind the arc length `at` or ahead of it.
std::optional<Move> siding_along(const Path& path, double at, const SidingRequest& request);

/// One near `from`, anywhere on the floor.
std::optional<Move> siding_near(const Pose& from, const SidingRequest& request, const Setting& setting);

}  // namespace fleetpact::precedence
