#include "runtime/vehicles/outside.hpp"

#include <fmt/core.h>

#include <utility>

#include "runtime/vehicles/gateway.hpp"
#include "runtime/vehicles/leads.hpp"

namespace fleetpact {
namespace vehicles {
namespace {

/// Bodies are where their vehicles say. It referees those poses, and makes up no motion between them.
class ReportedWorld final : public World {
 public:
  ReportedWorld(std::unique_ptr<World> plane, const Traffic& traffic, double position_error)
      : plane_(std::move(plane)), traffic_(traffic), error_(position_error) {}

  void move(RobotId robot, const Command* /*command*/, BodyState& body) override {
    body.pose = traffic_.dispatcher(index_of(robot)).pose();
    const Traffic::Footstep& goal = traffic_.last_goal(index_of(robot));
    if (goal.goals_reached <= body.goals_reached) return;
    // It has reported the node at a goal, though no tick ended with it there.
    body.goals_reached = goal.goals_reached - 1;
    body.pose.position = goal.at;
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
  const Traffic& traffic_;
  double error_;
  std::span<const BodyState> bodies_;
};

class VehicleFleet final : public Fleet {
 public:
  VehicleFleet(Leads& leads, Gateway& gateway)
      : leads_(leads), gateway_(gateway), absences_(gateway.traffic().size()) {}

  void think(Decisions& decisions) override {
    leads_.think(decisions);
    gateway_.exchange(leads_.tick());
    for (Seat seat = 0; seat < absences_.size(); ++seat) {
      absences_[seat].reason = gateway_.traffic().trouble(seat);
      if (absence(seat) != nullptr) last_missed_ = leads_.tick();
    }
  }
  const Absence* absence(Seat seat) const override {
    return seat < absences_.size() && !absences_[seat].reason.empty() ? &absences_[seat] : nullptr;
  }
  std::optional<Tick> last_missed() const override { return last_missed_; }

  /// A vehicle counts as arrived a little before its trail ends.
  void let_them_finish() {
    const Instant deadline = Clock::now() + std::chrono::seconds(5);
    for (Seat seat = 0; seat < absences_.size(); ++seat) {
      while (!gateway_.traffic().has_caught_up(seat) && Clock::now() < deadline) {
        Decisions unrecorded;
        think(unrecorded);
      }
    }
  }

 private:
  Leads& leads_;
  Gateway& gateway_;
  std::vector<Absence> absences_;
  std::optional<Tick> last_missed_;
};

Summary drive(Scenario& scenario, const Registry& registry, double position_error, Gateway& gateway,
              const RunOptions& options, GoalDesk* desk) {
  Leads leads(scenario, registry, position_error, gateway.traffic(), options);
  VehicleFleet fleet(leads, gateway);
  Stage stage(scenario, registry);
  stage.world = std::make_unique<ReportedWorld>(std::move(stage.world), gateway.traffic(), position_error);
  stage.world->place(stage.bodies);
  if (desk != nullptr) {
    ServedFleet served(fleet, stage, *desk, [&](const NewGoal& change) {
      redirect(change, scenario, stage);
      leads.redirect(change);
    });
    return conduct(stage, served, options);
  }
  Summary summary = conduct(stage, fleet, options);
  if (summary.status == Status::arrived) fleet.let_them_finish();
  return summary;
}

void check_method(const std::string& method) {
  if (method == "precedence" || method == "discof") return;
  std::string reason = "it has not been made to wait for a vehicle";
  if (method == "none") reason = "it avoids no collision";
  if (method == "cocktail") reason = "it needs a range sensor, and VDA 5050 carries no scans";
  throw BadInput(
      fmt::format("{} cannot drive outside vehicles: {}; use precedence or discof", method, reason));
}

}  // namespace
}  // namespace vehicles

void check_vehicles(const Scenario& scenario, const OutsideBodies& bodies) {
  vehicles::check_method(scenario.method);
  const auto radius_of = [&](const Mission& robot) {
    return vehicles::lead_radius(robot.body, bodies.position_error, scenario.setting.tick_seconds);
  };
  for (const Mission& robot : scenario.robots) {
    if (robot.route)
      throw BadInput(fmt::format("robot '{}': a vehicle cannot keep to a 'route'; use 'goals'", robot.name));
    const auto refusal = [&](Point goal, const std::string& obstacle, double least) {
      return BadInput(fmt::format(
          "robot '{}': its goal [{:g}, {:g}] is too near {}; with its position_error it needs {:.3g} m",
          robot.name, goal.x, goal.y, obstacle, least));
    };
    for (const Point goal : robot.goals) {
      if (scenario.setting.map.plane->clearance(goal) < radius_of(robot))
        throw refusal(goal, "a wall", radius_of(robot));
    }
    if (robot.goals.empty() || !scenario.setting.hold_goals) continue;
    for (const Mission* other = scenario.robots.data(); other != &robot; ++other) {
      const double least = radius_of(robot) + radius_of(*other);
      if (!other->goals.empty() && distance(robot.goals.back(), other->goals.back()) < least)
        throw refusal(robot.goals.back(), "that of robot '" + other->name + "'", least);
    }
  }
}

Summary run_on_vehicles(Scenario scenario, const Registry& registry, const OutsideBodies& bodies,
                        const RunOptions& options, GoalDesk* desk) {
  check_vehicles(scenario, bodies);
  scenario.setting.lockstep = false;
  vehicles::Gateway gateway(scenario, bodies, options);
  gateway.muster();
  for (std::size_t robot = 0; robot < scenario.robots.size(); ++robot)
    scenario.robots[robot].start = gateway.traffic().dispatcher(robot).pose();
  try {
    Summary summary = vehicles::drive(scenario, registry, bodies.position_error, gateway, options, desk);
    gateway.stop_all();
    return summary;
  } catch (...) {
    gateway.stop_all();
    throw;
  }
}

}  // namespace fleetpact
