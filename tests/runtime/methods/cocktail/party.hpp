// Scenes for the cocktail party.
#pragma once

#include <string>
#include <vector>

#include "protocol/methods/cocktail/method.hpp"
#include "tests/geometry/plane/samples.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {

struct Party {
  explicit Party(std::vector<Polygon> obstacles = {}, Polygon boundary = box(-10, -10, 10, 10)) {
    scenario.method = "cocktail";
    scenario.setting.map.plane = floor_of(std::move(boundary), std::move(obstacles));
  }

  /// The robots are named a, b, c and so on.
  Mission& invite(Point start, std::vector<Point> goals, Body body = {.sensing = 1}) {
    const std::string name(1, static_cast<char>('a' + scenario.robots.size()));
    return scenario.robots.emplace_back(Mission{name, std::move(body), {start}, std::move(goals), {}});
  }

  Summary play(const MethodInfo& method = cocktail::method()) {
    recorder.frames.clear();
    return run(scenario, {method},
               {.execution = RunOptions::Execution::calling_thread, .observers = {&recorder}});
  }

  std::vector<Point> track(std::size_t robot) const {
    std::vector<Point> places;
    for (const Frame& frame : recorder.frames) places.push_back(frame.poses[robot].position);
    return places;
  }

  Scenario scenario;
  Recorder recorder;
};

}  // namespace fleetpact::test
