#pragma once

#include <memory>
#include <string>
#include <vector>

#include "actors/minds.hpp"
#include "runtime/sim/faults.hpp"
#include "runtime/sim/radio/timing.hpp"
#include "runtime/sim/sensor_error.hpp"
#include "runtime/sim/world/world.hpp"

namespace fleetpact {

/// A scenario made ready in one process, and how things stand at the start of the current tick.
struct RunState {
  /// At tick 0. Both must outlive it. Throws BadInput if the method is unknown or refuses the scenario.
  RunState(const Scenario& given, const Registry& registry);

  /// Goes on to a later tick, once `bodies` says where they are then.
  void set(Tick now);
  /// Moves the bodies as decided, and goes on to the next tick. Returns, by robot, the command that it
  /// obeyed, or null.
  std::vector<const Command*> step(const Decisions& decisions);

  /// All the robots, and the arbiter if there is a central one.
  std::vector<Slot> slots() const;
  bool can_move(Slot robot) const {
    return !faults.crashed(robot) && !faults.paused(robot) &&
           !faults.stalled(robot, bodies[robot].pose.position);
  }
  /// What the mind in `slot` senses now, and whom its radio reaches, by id. It reuses the memory of both.
  void perceive(Slot slot, Senses& senses, std::vector<RobotId>& in_range) const;
  /// "robot NAME" or "the arbiter".
  std::string title(Slot slot) const;

  const Scenario& scenario;
  const MethodInfo& info;
  std::unique_ptr<Method> method;
  std::unique_ptr<World> world;
  Faults faults;
  RadioTiming timing;
  SensorError sensor_error;
  Tick tick;
  std::vector<BodyState> bodies;
  std::vector<vehicle::Report> reports{};  ///< By robot, if the bodies are outside vehicles.
  JobBoard board{};
  std::vector<GoalChange> new_goals{};  ///< Those that observers have yet to be shown.

 private:
  void add_sensor_error(Slot observer, Senses& senses) const;
};

}  // namespace fleetpact
