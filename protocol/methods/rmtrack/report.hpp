// What robots say about themselves, and what is decided for them. All of it travels by radio.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/methods/rmtrack/trajectory.hpp"

namespace fleetpact::rmtrack {

/// A body at rest that a robot senses.
struct Bystander {
  RobotId robot{};
  Pose pose;
  Body body;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.pose, self.body); }
};

/// What changes from tick to tick.
struct Progress {
  RobotId robot{};
  Tick tick{};
  TrajectoryId trajectory{};
  std::uint64_t edition = 0;  ///< Of its plan record, so that a listener can tell whether it needs a new one.
  double arc = 0;             ///< How far along its path it is.
  double stop = 0;            ///< The arc length at which it can be at rest.
  double route_arc = 0;       ///< How far along Task::route it is.
  double pace = 1;            ///< The share of its speed that it has lately made good when free to move.
  bool halted = true;         ///< It can stay where it is, and so can take a new trajectory.
  bool jammed = false;        ///< A body keeps it from going where the labels let it.
  std::vector<Bystander> bystanders{};  ///< Only while it wants a new trajectory.
  std::int64_t lag = 0;                 ///< As it has measured it; see RoundTrip::lag().
  std::optional<Ballot> chairs{};       ///< Its own proposal, while that is open.
  bool advised = false;                 ///< It follows a centre that only advises.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.tick, self.trajectory, self.edition, self.arc, self.stop, self.route_arc,
                 self.pace, self.halted, self.jammed, self.bystanders, self.lag, self.chairs, self.advised);
  }
};

/// What a new trajectory has to achieve.
struct Task {
  std::size_t leg = 0;
  bool departed = true;         ///< Until then it stays where it is.
  std::optional<Point> goal{};  ///< Without one it may rest anywhere.
  bool hold = true;             ///< Whether it has to stay on the goal, or only to touch it.
  std::optional<Path> route{};  ///< This leg's, which it never leaves.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.leg, self.departed, self.goal, self.hold, self.route);
  }
};

/// The labels of one coordination space: for each obstacle, the robot that passes it first.
struct Order {
  struct Party {
    RobotId robot{};
    TrajectoryId trajectory{};

    static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.trajectory); }
  };

  Party one;
  Party other;
  Stamp stamp;  ///< Of two orders for the same trajectories, the later stands.
  std::vector<RobotId> labels;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.one, self.other, self.stamp, self.labels);
  }
};

/// What changes seldom. Both robots keep each order, so that either, or the arbiter, can forget it.
struct PlanRecord {
  Trajectory trajectory;
  Task task;
  std::vector<Order> orders;

  static auto fields(auto& self, auto&& visit) { return visit(self.trajectory, self.task, self.orders); }
};

struct Report {
  Progress progress;
  std::optional<PlanRecord> record{};  ///< Left out if the listener has it.

  static auto fields(auto& self, auto&& visit) { return visit(self.progress, self.record); }
};

/// A hash of a plan record's parts, which is never 0.
std::uint64_t edition_of(TrajectoryId trajectory, const Task& task, const std::vector<Order>& orders);

/// Why a robot has no trajectory to its goal.
struct Obstruction {
  enum class Cause : std::uint8_t { robots, walls, planner };

  RobotId robot{};
  Cause cause = Cause::robots;
  std::vector<RobotId> in_the_way{};
  Tick found{};
  int failures = 0;        ///< In a row. Each makes the wait for the next try longer.
  int still_failures = 0;  ///< Those of them, in a row, at which no robot had anywhere left to drive.

  friend bool operator==(const Obstruction&, const Obstruction&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.cause, self.in_the_way, self.found, self.failures, self.still_failures);
  }
};

/// One decision's changes to the schedule.
struct Verdict {
  Tick tick{};
  std::vector<Trajectory> trajectories{};
  std::vector<Order> orders{};
  std::vector<Obstruction> obstructions{};
  Tick heard_by{};  ///< Until then, a robot may not know yet of its new trajectory.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.tick, self.trajectories, self.orders, self.obstructions, self.heard_by);
  }
};

/// What one robot may do in one tick.
struct Ruling {
  TrajectoryId trajectory{};
  PathStep limit = 0;  ///< The last step that it may enter.
  std::vector<RobotId> waiting_on{};
  std::optional<Trajectory> issue{};  ///< That trajectory, if the robot has yet to take it.
  std::optional<Obstruction> obstruction{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.trajectory, self.limit, self.waiting_on, self.issue, self.obstruction);
  }
};

}  // namespace fleetpact::rmtrack
