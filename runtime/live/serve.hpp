// A fleet that stays up, and takes goals as they come.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/sim/fleet.hpp"

namespace fleetpact {

struct RobotStatus {
  Point position;
  std::optional<Point> goal{};  ///< Its last.
  bool has_arrived = false;     ///< It has touched that.
  std::string obstacle{};       ///< Why it gets no further, if that is known.
};

/// Where goals come from.
class GoalSource {
 public:
  virtual ~GoalSource() = default;

  /// Before each tick, and without waiting. The fleet takes each goal as it is: see check_goal.
  virtual std::vector<NewGoal> attend(std::span<const RobotStatus> robots) = 0;
};

/// How much room goals need in the plane.
struct GoalRoom {
  std::vector<double> radii;  ///< By robot.
  bool on_a_lattice = false;
};

/// Throws BadInput for a goal that is in a wall, or too near one that another robot holds.
void check_goal(const NewGoal& wish, std::span<const RobotStatus> robots, const Scenario& scenario,
                const GoalRoom& room);

/// As run_in(), but only a collision or RunOptions::stop ends it.
Summary serve(const FleetFactory& make_fleet, Scenario scenario, const Registry& registry, GoalSource& source,
              const RunOptions& options = {});

/// The same for conduct(). `scenario` is that of `state`, and gets the source's goals.
Summary keep_up(Scenario& scenario, RunState& state, Fleet& fleet, GoalSource& source,
                const RunOptions& options);

}  // namespace fleetpact
