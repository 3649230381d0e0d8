#pragma once

#include <memory>
#include <vector>

#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/safety/braking.hpp"
#include "runtime/sim/world/world.hpp"

namespace fleetpact {

/// Bodies have outlines and limits, in metres. The referee watches the whole of each step, not just its ends.
class PlaneWorld final : public World {
 public:
  explicit PlaneWorld(const Scenario& scenario);

  void move(RobotId robot, const Command* command, BodyState& body) override;
  void place(std::span<const BodyState> bodies) override;
  void in_range(RobotId robot, std::vector<RobotId>& found) const override;
  void scan(RobotId robot, std::vector<Echo>& found) const override;
  std::vector<std::string> collisions(std::span<const BodyState> before) const override;
  bool touches(const Pose& pose, Point goal) const override {
    return distance(pose.position, goal) <= kGoalTolerance;
  }
  std::int64_t cost_alone(RobotId robot) override;

 private:
  double leg_seconds(const Mission& mission, std::size_t leg);

  const FloorPlan& floor_;
  std::span<const Mission> missions_;
  Setting setting_;
  std::vector<Dynamics> dynamics_;
  double longest_move_ = 0;
  std::vector<std::vector<Pose>> braking_;  ///< By robot: what is left of its last command, last pose first.
  std::span<const BodyState> bodies_;
  BoxTree tree_{std::span<const Box>()};  ///< Of the bodies.
  bool has_stepped_ = false;
};

}  // namespace fleetpact
