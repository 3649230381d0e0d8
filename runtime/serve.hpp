// A fleet that stays up, and takes goals as they come.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/fleet.hpp"

namespace fleetpact {

/// It replaces all the goals that the robot has.
struct NewGoal {
  Seat robot = 0;
  std::optional<Point> goal{};  ///< Without one the robot is idle.
};

struct RobotStatus {
  Point position;
  std::optional<Point> goal{};  ///< Its last.
  bool has_arrived = false;     ///< It has touched that.
  std::string obstacle{};       ///< Why it gets no further, if that is known.
};

/// Where goals come from.
class GoalDesk {
 public:
  virtual ~GoalDesk() = default;

  /// Before each tick, and without waiting. The fleet takes each goal as it is: see check_goal.
  virtual std::vector<NewGoal> attend(std::span<const RobotStatus> robots) = 0;
};

/// Throws BadInput if the method cannot take goals while it runs.
void check_can_serve(const Scenario& scenario);

/// Throws BadInput for a goal that is in a wall, or too near one that another robot holds. `radii` says how
/// much room each robot needs in the plane.
void check_goal(const NewGoal& wish, std::span<const RobotStatus> robots, const Scenario& scenario,
                std::span<const double> radii);

/// As run(), but only a collision or RunOptions::stop ends it.
Summary serve(Scenario scenario, const Registry& registry, GoalDesk& desk, const RunOptions& options = {});

/// Changes a robot's mission in `scenario`, which is that of `stage`.
void redirect(const NewGoal& change, Scenario& scenario, Stage& stage);

/// Keeps a fleet up, and has `redirect` pass it the desk's goals. A robot's mind starts afresh for a new
/// goal, as after a crash, which every method has to be safe under anyway.
class ServedFleet final : public Fleet {
 public:
  ServedFleet(Fleet& fleet, const Stage& stage, GoalDesk& desk, std::function<void(const NewGoal&)> redirect)
      : fleet_(fleet),
        stage_(stage),
        desk_(desk),
        redirect_(std::move(redirect)),
        outlooks_(stage.bodies.size()) {}

  void think(Decisions& decisions) override;
  const Absence* absence(Seat seat) const override { return fleet_.absence(seat); }
  std::optional<Tick> last_missed() const override { return fleet_.last_missed(); }
  bool stays_up() const override { return true; }

 private:
  RobotStatus status_of(Seat robot) const;

  Fleet& fleet_;
  const Stage& stage_;
  GoalDesk& desk_;
  std::function<void(const NewGoal&)> redirect_;
  std::vector<std::string> outlooks_;  ///< By robot: why its mind has given up, if it has.
};

}  // namespace fleetpact
