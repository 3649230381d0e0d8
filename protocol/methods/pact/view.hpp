// What the decision function is given: some robots, and the space that they have asked for.
#pragma once

#include <span>

#include "geometry/partition/flow_graph.hpp"
#include "protocol/methods/pact/space_request.hpp"
#include "protocol/motion/clearance.hpp"

namespace fleetpact::pact {

/// For this many ticks a report stands in for those that are lost after it.
inline std::int64_t report_life(std::int64_t lag) { return 4 + (2 * lag); }
/// In radii: what a robot keeps free behind another in a single lane. At a bend, the one ahead may have to
/// come nearer before it can get away, and the one behind may not back up.
inline constexpr double kHeadway = 0.3;
/// A borrowed priority counts for this many ticks after the last word from its origin. So pushing cannot
/// go round a loop for ever, in the name of a request that is long served.
inline constexpr std::int64_t kLease = 30;

/// The right of way, as a total order. A pushed robot outranks its pusher: it has to move first, and may
/// cross the pusher's capsule to do so, which is the passage region exception.
struct Rank {
  Priority priority;
  std::uint32_t depth = 0;
  RobotId robot{};

  friend auto operator<=>(const Rank&, const Rank&) = default;
};

/// That of the request on which it acts. An idle robot has none, which is the lowest.
inline std::optional<Rank> rank_of(RobotId robot, const Report& report) {
  if (report.forced) return Rank{report.forced->priority, report.forced->depth, robot};
  if (report.personal) return Rank{report.personal->priority, 0, robot};
  return std::nullopt;
}

/// Another robot. One that is idle or silent is just a body.
struct OtherRobot {
  Disc body;
  Point velocity{};
  const Report* report = nullptr;  ///< Null unless it is fresh.

  std::optional<Rank> rank() const { return report != nullptr ? rank_of(body.id, *report) : std::nullopt; }
};

struct View {
  const partition::FlowGraph& graph;
  Tick now;
  std::span<const OtherRobot> others;
  std::int64_t lag = 0;
  double sensor_error = 0;

  /// Word from the origin passes one robot in a tick, or in a hop if that takes longer.
  std::int64_t lease() const { return kLease + (kLease * lag / 2); }
  const partition::Partition& partition() const { return graph.partition(); }
  double radius() const { return partition().radius(); }
  /// Two robots whose radii add up to `radii` are in each other's way at less than this distance.
  double apart(double radii) const {
    return radii + std::max(0.04 * radius(), 3e-3) + sensing_margin(sensor_error);
  }
  /// The same for a robot on `way` and one at `body`, with the headway if it follows that one.
  double apart(double radii, const Polyline& way, Point body) const;
};

/// The space that one request asks for.
struct Claim {
  Rank rank;
  Tick as_of;
  const Polyline* way = nullptr;
  const OtherRobot* other = nullptr;
};

}  // namespace fleetpact::pact
