#include "protocol/methods/pact/admission.hpp"

#include "protocol/arbitration/central.hpp"
#include "protocol/safety/plane_guard.hpp"

#include <fmt/core.h>

#include <set>

namespace fleetpact::pact {
namespace {

/// In radii. A robot has to hear of a claim before that reaches it.
constexpr double kLeastRange = 6;

/// The part of the floor that a start or a goal is in.
std::uint32_t part_at(const Ground& ground, const Mission& robot, Point p, bool is_start) {
  const double reach = robot.body.reach();
  const std::string what =
      fmt::format("the {} of robot '{}' at ({:g}, {:g})", is_start ? "start" : "goal", robot.name, p.x, p.y);
  if (ground.partition.floor().clearance(p) < reach - kCollisionDepth) {
    throw BadInput(
        fmt::format("pact takes a footprint as the disc round it, and {} is less than {:.3g} m from a wall",
                    what, reach));
  }
  const std::vector<partition::NodeId> links =
      is_start ? ground.graph.exits(p, reach) : ground.graph.approaches(p, reach);
  if (links.empty()) {
    throw BadInput(
        fmt::format("{} is in a gap too tight for the partition, which is made for a radius of {:.3g} m and "
                    "needs 1% to spare",
                    what, ground.partition.radius()));
  }
  return ground.graph[links.front()].part;
}

}  // namespace

std::shared_ptr<const Ground> ground_of(const Setting& setting) {
  try {
    return std::make_shared<const Ground>(setting.map.plane, radius_for(setting.bodies));
  } catch (const partition::Refusal& refusal) {
    throw BadInput(refusal.what());
  }
}

double radius_for(std::span<const Body> bodies) {
  return bodies.empty() ? Body{}.radius : std::ranges::max(bodies, {}, &Body::reach).reach();
}

double least_range(double radius) {
  SafeRange least;
  least.raise_to(kLeastRange * radius);
  return least.metres;
}

void check_radio(const Setting& setting) {
  if (const double least = least_range(radius_for(setting.bodies)); setting.range < least) {
    throw BadInput(
        fmt::format("radio.range is {} m, but a robot has to hear of a push in time: make it at least {} m",
                    setting.range, least));
  }
  if (setting.has_central_arbiter()) require_round_trip(setting.rounds);
}

void check_fleet(const Ground& ground, std::span<const Mission> fleet) {
  std::vector<std::vector<const Mission*>> robots_in(ground.caps.size());
  std::set<std::tuple<double, double, double>> checked;
  for (const Mission& robot : fleet) {
    if (robot.route) {
      throw BadInput(
          fmt::format("robot '{}' has a route, but under pact a robot has to step aside when it is pushed; "
                      "drop the route, or use precedence",
                      robot.name));
    }
    robots_in[part_at(ground, robot, robot.start.position, true)].push_back(&robot);
    for (const Point goal : robot.goals) {
      if (checked.emplace(goal.x, goal.y, robot.body.reach()).second) part_at(ground, robot, goal, false);
    }
  }
  for (std::size_t part = 0; part < ground.caps.size(); ++part) {
    const partition::DensityCap& cap = ground.caps[part];
    if (robots_in[part].size() <= cap.robots) continue;
    const Mission& first = *robots_in[part].front();
    throw BadInput(
        fmt::format("{} robots share the floor round '{}' at ({:g}, {:g}), but its density cap is {}: a full "
                    "packing holds {} "
                    "of radius {:.3g} m, and the pushed need room to step aside",
                    robots_in[part].size(), first.name, first.start.position.x, first.start.position.y,
                    cap.robots, cap.packing, ground.partition.radius()));
  }
}

}  // namespace fleetpact::pact
