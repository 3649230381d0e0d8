// A whole run on vehicles, in made-up time, against models that do their worst within the standard.
#pragma once

#include <functional>

#include "geometry/hash.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/agents/sim/model_vehicle.hpp"
#include "runtime/vda5050/drive.hpp"

namespace fleetpact::vehicles {

inline constexpr double kRadius = 0.25;
inline constexpr double kError = ModelVehicle::kReach;
inline constexpr double kTick = 0.1;

/// Two halls and a lane, through which five robots change sides.
inline Scenario two_halls(const std::string& method = "precedence",
                          ArbiterKind arbiter = ArbiterKind::local) {
  Scenario scenario;
  scenario.method = method;
  scenario.setting.arbiter = arbiter;
  scenario.max_ticks = Tick{6000};
  scenario.setting.map.plane = std::make_shared<FloorPlan>(
      Outlines{{{0, 0}, {12, 0}, {12, 6}, {0, 6}},
               {{{5, 0}, {7, 0}, {7, 2.2}, {5, 2.2}}, {{5, 3.8}, {7, 3.8}, {7, 6}, {5, 6}}}});
  for (const Point start : {Point{1, 1}, {1, 3}, {1, 5}, {11, 1}, {11, 5}}) {
    const Point goal{start.x < 6 ? 10.0 : 2.0, 6 - start.y};
    scenario.robots.push_back({std::to_string(scenario.robots.size()), {kRadius, 2}, {start}, {goal}, {}});
  }
  return scenario;
}

class Yard final : public Link {
 public:
  explicit Yard(Scenario given, std::uint64_t seed = 1) : scenario(std::move(given)), seed_(seed) {
    scenario.setting.seed = seed;
    for (const Mission& robot : scenario.robots) vehicles.push_back({robot.start.position});
    is_silent.resize(vehicles.size());
  }

  Summary run(const FleetFactory& make_fleet = in_this_process, GoalSource* source = nullptr) {
    const OutsideBodies bodies{
        .broker = {}, .map_id = {}, .vehicles = std::vector<VehicleName>(vehicles.size())};
    prepare(scenario, kError, "r");
    return drive(scenario, methods, bodies, *this, make_fleet, source,
                 {.execution = RunOptions::Execution::calling_thread,
                  .stop = &stop,
                  .on_news = [this](const std::string& line) { news += line + '\n'; }});
  }

  double now() const override { return kTick * ticks; }
  std::string problem() const override { return {}; }

  void exchange(std::span<const Outgoing> mail, std::span<Tracker> trackers) override {
    ++ticks;
    for (std::size_t robot = 0; robot < vehicles.size(); ++robot) {
      ModelVehicle& vehicle = vehicles[robot];
      const bool trouble = ticks > kStartUpTicks && ticks < troubled_until;
      const std::uint64_t spell = trouble ? hash_of(seed_, robot, ticks / 70) % 5 : 4;
      const auto gets_through = [&] { return !is_silent[robot] && spell != 0 && !(trouble && chance(0.2)); };
      if (mail[robot].action == InstantAction::cancel_order && gets_through()) vehicle.cancel(chance(0.5));
      if (mail[robot].order && gets_through()) vehicle.take(*mail[robot].order);
      vehicle.drive((spell == 1 ? 0.3 : speed) * kTick);
      if (trouble && chance(0.005)) vehicle = {vehicle.at};
      if (gets_through()) trackers[robot].hear(state_of(vehicle), now());
      for (std::size_t other = 0; other < robot; ++other)
        least_gap = std::min(least_gap, distance(vehicle.at, vehicles[other].at) - (2 * kRadius));
    }
    each_tick();
  }

  static constexpr int kStartUpTicks = 15;

  Scenario scenario;
  Registry methods = built_in_methods();
  std::vector<ModelVehicle> vehicles;
  std::vector<bool> is_silent;
  double speed = 2;
  double noise = 0;  ///< In each position that a vehicle reports.
  /// Until then messages are lost, and vehicles go silent for a while, dawdle and reboot.
  int troubled_until = 0;
  std::function<void()> each_tick = [] {};
  std::atomic<bool> stop = false;

  int ticks = 0;
  double least_gap = kInfinity;
  std::string news;

 private:
  bool chance(double probability) { return dice_.unit() < probability; }

  vehicle::State state_of(const ModelVehicle& vehicle) {
    const Pose pose{vehicle.at + (noise * dice_.unit() * direction_of(7 * dice_.unit()))};
    return {vehicle.order_id,       vehicle.update_id, vehicle.last_node, vehicle.is_busy(), pose,
            !vehicle.nodes.empty(), vehicle.hindrance};
  }

  std::uint64_t seed_;
  Random dice_{seed_};
};

}  // namespace fleetpact::vehicles
