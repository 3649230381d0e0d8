#include "runtime/vda5050/drive.hpp"

#include <fmt/core.h>

#include <utility>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/motion/vehicle/adapter.hpp"
#include "runtime/live/serve.hpp"
#include "runtime/vda5050/vehicle_hub.hpp"

namespace fleetpact::vehicles {
namespace {

/// Bodies are where their vehicles say. It referees those poses, and makes up no motion between them.
class ReportedWorld final : public World {
 public:
  ReportedWorld(std::unique_ptr<World> plane, const VehicleHub& hub, double position_error)
      : plane_(std::move(plane)), hub_(hub), error_(position_error) {}

  void move(RobotId robot, const Command* /*command*/, BodyState& body) override {
    body.pose = hub_.tracker(index_of(robot)).pose();
    body.velocity = hub_.tracker(index_of(robot)).velocity();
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
  const VehicleHub& hub_;
  double error_;
  std::span<const BodyState> bodies_;
};

/// The minds, joined to their vehicles. To the others, trouble with a vehicle is a fault of its robot.
class VehicleFleet final : public Fleet {
 public:
  VehicleFleet(RunState& state, std::unique_ptr<Fleet> minds, VehicleHub& hub)
      : state_(state), minds_(std::move(minds)), hub_(hub), troubles_(state.bodies.size()) {}

  void think(Decisions& decisions) override {
    std::vector<bool> is_down(troubles_.size());
    for (Slot slot = 0; slot < is_down.size(); ++slot)
      is_down[slot] = state_.faults.crashed(slot) || minds_->absence(slot) != nullptr;
    state_.reports = hub_.open(state_.tick, is_down);
    minds_->think(decisions);
    hub_.close(decisions.dispatches);
    for (Slot slot = 0; slot < troubles_.size(); ++slot) {
      troubles_[slot].reason = hub_.trouble(slot);
      if (!troubles_[slot].reason.empty()) last_missed_ = state_.tick + 1;
    }
  }
  void redirect(const NewGoal& change) override { minds_->redirect(change); }

  const Absence* absence(Slot slot) const override {
    if (const Absence* away = minds_->absence(slot)) return away;
    return slot < troubles_.size() && !troubles_[slot].reason.empty() ? &troubles_[slot] : nullptr;
  }
  std::optional<Tick> last_missed() const override { return std::max(last_missed_, minds_->last_missed()); }
  std::vector<std::string> lost_hosts() const override { return minds_->lost_hosts(); }

 private:
  RunState& state_;
  std::unique_ptr<Fleet> minds_;
  VehicleHub& hub_;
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
              const FleetFactory& make_fleet, GoalSource* source, const RunOptions& options) {
  if (source != nullptr) require_ability(registry, scenario.method, &Abilities::live_goals);
  VehicleHub hub(scenario, bodies, link, options);
  hub.await_vehicles();
  for (std::size_t robot = 0; robot < scenario.robots.size(); ++robot)
    scenario.robots[robot].start = hub.tracker(robot).pose();
  require_room(scenario);
  RunState state(scenario, registry);
  state.world = std::make_unique<ReportedWorld>(std::move(state.world), hub, bodies.position_error);
  state.world->place(state.bodies);
  VehicleFleet fleet(state, make_fleet(state, options), hub);
  try {
    Summary summary = source == nullptr ? conduct(state, fleet, options)
                                        : keep_up(scenario, state, fleet, *source, options);
    // A vehicle counts as arrived a little before its base ends.
    if (summary.status == Status::arrived && !summary.interrupted) hub.let_them_finish();
    hub.stop_all();
    return summary;
  } catch (...) {
    hub.stop_all();
    throw;
  }
}

}  // namespace fleetpact::vehicles
