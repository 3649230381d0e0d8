// Small fleets of simulated agents.
#pragma once

#include <catch2/catch.hpp>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/agents/sim/simulation.hpp"

namespace fleetpact::agents {

inline const Registry& methods() {
  static const Registry kMethods = built_in_methods();
  return kMethods;
}

/// An open floor, with a robot at each start. They are named r0, r1 and so on.
inline Scenario hall(const std::vector<Point>& starts, Point size = {16, 12}) {
  Scenario scenario;
  scenario.method = "precedence";
  scenario.setting.map.plane =
      std::make_shared<FloorPlan>(Outlines{{{0, 0}, {size.x, 0}, size, {0, size.y}}});
  for (const Point start : starts)
    scenario.robots.push_back({"r" + std::to_string(scenario.robots.size()), {0.3, 1}, {start}, {}, {}});
  return scenario;
}

/// Its agents have joined, and their vehicles have settled.
struct TestFleet : Simulation {
  explicit TestFleet(const Scenario& scenario) : Simulation(scenario, methods(), 1) {
    for (Host& host : hosts) start(host);
    wait(7);
  }

  void wait(double seconds) {
    run_until(now() + seconds);
    REQUIRE(collision.empty());
  }
  /// Whether it came to hold within so many seconds.
  bool comes_to(const std::function<bool()>& holds, double seconds = 120) {
    for (const double end = now() + seconds; !holds() && now() < end;) wait(0.1);
    return holds();
  }
  bool arrives(std::size_t robot, Point goal) {
    return comes_to([&] { return distance(vehicles[robot].model.at, goal) < 0.15; });
  }
  void tell(std::size_t host, const std::function<void(Agent&)>& request) {
    REQUIRE(ask(hosts[host], request));
  }
  void post(std::size_t host, const std::string& robot, Point goal) {
    tell(host, [&](Agent& agent) { agent.post_goal(robot, {1, goal}); });
  }
  RobotRow row(std::size_t host, std::size_t robot) { return hosts[host].agent->robots().at(robot); }
};

}  // namespace fleetpact::agents
