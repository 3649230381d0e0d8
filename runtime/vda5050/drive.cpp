#include "runtime/vda5050/drive.hpp"

#include <fmt/core.h>

#include <utility>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/motion/vehicle/adapter.hpp"
#include "runtime/live/serve.hpp"
#include "runtime/vda5050/depot.hpp"

namespace fleetpact::vehicles {
namespace {

/// Bodies are where their vehicles say. It referees those poses, and makes up no motion between them.
class ReportedWorld final : public World {
 public:
  ReportedWorld(std::unique_ptr<World> plane, const Depot& depot, double position_error)
      : plane_(std::move(plane)), depot_(depot), error_(position_error) {}

  void move(RobotId robot, const Command* /*command*/, BodyState& body) override {
    body.pose = depot_.tracker(index_of(robot)).pose();
    body.velocity = depot_.tracker(index_of(robot)).velocity();
  }
  void place(std::span<const BodyState> bodies) override {
    bodies_ = bodies;
    plane_->place(bodies);
  }
  void in_range(RobotId robot, std::vector<RobotId>& found) const override { plane_->in_range(robot, found); }
  std::vector<std::string> collisions(std::span<const BodyState> /*before*/) const override {
    return plane_->collisions(bodies_);
  }
  bool touches(const Pose& pose, Point goal) const override {
    return distance(pose.position, goal) <= kGoalTolerance + error_;
  }
  std::int64_t cost_alone(RobotId robot) override { return plane_->cost_alone(robot); }

 private:
  std::unique_ptr<World> plane_;
  const Depot& depot_;
  double error_;
  std::span<const BodyState> bodies_;
};

/// The minds, joined to their vehicles. To the others, trouble with a vehicle is a fault of its robot.
class VehicleFleet final : public Fleet {
 public:
  VehicleFleet(Stage& stage, std::unique_ptr<Fleet> minds, Depot& depot)
      : stage_(stage), minds_(std::move(minds)), depot_(depot), troubles_(stage.bodies.size()) {}

  void think(Decisions& decisions) override {
    std::vector<bool> is_down(troubles_.size());
    for (Seat seat = 0; seat < is_down.size(); ++seat)
      is_down[seat] = stage_.faults.crashed(seat) || minds_->absence(seat) != nullptr;
    stage_.reports = depot_.open(stage_.tick, is_down);
    minds_->think(decisions);
    depot_.close(decisions.dispatches);
    for (Seat seat = 0; seat < troubles_.size(); ++seat) {
      troubles_[seat].reason = depot_.trouble(seat);
      if (!troubles_[seat].reason.empty()) last_missed_ = stage_.tick + 1;
    }
  }
  void redirect(const NewGoal& change) override { minds_->redirect(change); }

  const Absence* absence(Seat seat) const override {
    if (const Absence* away = minds_->absence(seat)) return away;
    return seat < troubles_.size() && !troubles_[seat].reason.empty() ? &troubles_[seat] : nullptr;
  }
  std::optional<Tick> last_missed() const override { return std::max(last_missed_, minds_->last_missed()); }
  std::vector<std::string> lost_hosts() const override { return minds_->lost_hosts(); }

 private:
  Stage& stage_;
  std::unique_ptr<Fleet> minds_;
  Depot& depot_;
  std::vector<Absence> troubles_;
  std::optional<Tick> last_missed_;
};

void require_room(const Scenario& scenario) {
  const auto refusal = [&](const Mission& robot, const std::string& obstacle) {
    return BadInput(fmt::format("robot '{}': its vehicle, at [{:.2f}, {:.2f}], is too near {}; move it",
                                robot.name, robot.start.position.x, robot.start.position.y, obstacle));
  };
  for (const Mission& robot : scenario.robots) {
    if (scenario.setting.map.plane->clearance(robot.start.position) < robot.body.reach())
      throw refusal(robot, "a wall, or off the map");
    for (const Mission* other = scenario.robots.data(); other != &robot; ++other) {
      if (distance(robot.start.position, other->start.position) < robot.body.reach() + other->body.reach())
        throw refusal(robot, "that of robot '" + other->name + "'");
    }
  }
}

}  // namespace

void prepare(Scenario& scenario, double position_error, const std::string& prefix) {
  Setting& setting = scenario.setting;
  setting.lockstep = false;
  setting.vehicles = {position_error, setting.range, prefix};
  setting.range = std::max(setting.range, vehicle::range_needed(scenario.robots, position_error));
}

Summary drive(Scenario& scenario, const Registry& registry, const OutsideBodies& bodies, Link& link,
              const Lodging& lodging, GoalDesk* desk, const RunOptions& options) {
  Depot depot(scenario, bodies, link, options);
  depot.muster();
  for (std::size_t robot = 0; robot < scenario.robots.size(); ++robot)
    scenario.robots[robot].start = depot.tracker(robot).pose();
  require_room(scenario);
  Stage stage(scenario, registry);
  stage.world = std::make_unique<ReportedWorld>(std::move(stage.world), depot, bodies.position_error);
  stage.world->place(stage.bodies);
  VehicleFleet fleet(stage, lodging(stage, options), depot);
  try {
    Summary summary =
        desk == nullptr ? conduct(stage, fleet, options) : keep_up(scenario, stage, fleet, *desk, options);
    // A vehicle counts as arrived a little before its base ends.
    if (summary.status == Status::arrived && !summary.interrupted) depot.let_them_finish();
    depot.stop_all();
    return summary;
  } catch (...) {
    depot.stop_all();
    throw;
  }
}

}  // namespace fleetpact::vehicles
