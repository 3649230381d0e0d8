// The physics and the referee of one kind of floor. It moves bodies as told and never prevents a collision.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "runtime/sim/decisions.hpp"
#include "runtime/sim/scenario.hpp"

namespace fleetpact {

/// All that there is to sense of one body at one tick.
struct BodyState {
  Pose pose;
  Point velocity;  ///< Over the last step.
  std::size_t goals_reached = 0;

  friend bool operator==(const BodyState&, const BodyState&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.pose, self.velocity, self.goals_reached); }
};

class World {
 public:
  virtual ~World() = default;

  /// Takes one body through one step, within its own limits and blind to all else. With no command it brakes.
  virtual void move(RobotId robot, const Command* command, BodyState& body) = 0;

  /// Says where every body is now, for the next three calls. `bodies` does not change until the next `place`.
  virtual void place(std::span<const BodyState> bodies) = 0;
  /// Appends the other robots that `robot` senses, in any order. Threads may call this at once.
  virtual void in_range(RobotId robot, std::vector<RobotId>& found) const = 0;
  /// Appends what its range sensor shows, which on a grid is nothing. Threads may call this at once.
  virtual void scan(RobotId /*robot*/, std::vector<Echo>& /*found*/) const {}
  /// In words, each collision on the way from `before` to here: who and where.
  virtual std::vector<std::string> collisions(std::span<const BodyState> before) const = 0;

  virtual bool touches(const Pose& pose, Point goal) const = 0;
  /// The least cost that a robot could have if it were alone. Asked only about one that did arrive.
  virtual std::int64_t cost_alone(RobotId robot) = 0;
};

/// The plane if the map has one, and otherwise the grid. `scenario` must outlive it.
std::unique_ptr<World> make_world(const Scenario& scenario);

}  // namespace fleetpact
