// Finding one body's way across a floor plan. To use a planner of your own, derive from Planner and put
// it in Setting::planner.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/path.hpp"

namespace fleetpact {

struct PlanRequest {
  Shape shape;
  Pose start;
  Point goal;  ///< The body may end with any heading.
  /// More to keep out of, such as parked robots. The body may leave one that it starts in.
  std::span<const Convex> avoid{};
  /// How much work to spend before giving up. The built-in planner counts the nodes that it visits.
  std::int64_t effort = 4'000'000;
  double speed =
      1;  ///< The body's own top speed, in m/s. Among speed limits it decides which way is quickest.
};

struct Plan {
  enum class Outcome : std::uint8_t {
    found,
    infeasible,  ///< It is proved that there is no way.
    gave_up,     ///< There may be one.
  };

  Outcome outcome = Outcome::gave_up;
  /// If found: from the start pose to the goal, for the shape's swing(), and overlapping nothing. A
  /// polygon faces along it, or straight back where it reverses.
  Path path{};

  bool found() const { return outcome == Outcome::found; }
};

class Planner {
 public:
  virtual ~Planner() = default;

  /// Any number of threads may call it at once. For a run to replay, the answer must depend on the
  /// floor plan and the request alone.
  virtual Plan plan(const PlanRequest& request) const = 0;
};

/// A* over a lattice that adapts to narrow gaps, then pulled taut and rounded with arcs. Where there is
/// room it stays an eighth of the body's width clear of everything.
std::shared_ptr<const Planner> built_in_planner(std::shared_ptr<const FloorPlan> floor);

}  // namespace fleetpact
