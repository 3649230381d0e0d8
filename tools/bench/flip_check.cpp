#include <numbers>
#include <vector>

#include "geometry/hash.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/rmtrack/decide.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

using namespace rmtrack;

constexpr std::uint32_t kRobots = 100;
constexpr int kRepeats = 200;

/// Starts and goals alternate round a ring, and are paired at random.
Schedule plan_fleet(const Rules& rules) {
  const auto place = [](std::uint32_t slot) { return 50 * direction_of(std::numbers::pi * slot / kRobots); };
  std::vector<Point> goals;
  for (std::uint32_t robot = 0; robot < kRobots; ++robot) goals.push_back(place((2 * robot) + 1));
  Random(1).shuffle(goals);
  Schedule schedule(rules.atlas);
  for (std::uint32_t robot = 0; robot < kRobots; ++robot) {
    const Trajectory parked = Trajectory::parked(RobotId{robot}, {}, {}, {place(2 * robot)});
    schedule.note(Report{{.robot = parked.robot, .trajectory = parked.id()},
                         Dossier{parked, {.goal = goals[robot]}, {}}});
  }
  schedule.apply(decide(
                     schedule, RobotId{0}, [](RobotId) { return true; }, {}, rules)
                     .verdict);
  return schedule;
}

std::vector<SegmentGraph::LabelledObstacle> obstacles_of(const Schedule& schedule) {
  std::vector<SegmentGraph::LabelledObstacle> obstacles;
  for (const auto& [id, member] : schedule.members()) {
    for (const Encounter& met : schedule.encounters(id)) {
      if (met.label != id) continue;
      obstacles.push_back({{{{index_of(id), met.own->first, met.own->last()},
                             {index_of(met.other->id()), met.theirs->first, met.theirs->last()}}},
                           index_of(id)});
    }
  }
  return obstacles;
}

}  // namespace

void flip_check() {
  Rules rules;
  rules.setting.map.plane =
      std::make_shared<const FloorPlan>(Outlines{{{-55, -55}, {55, -55}, {55, 55}, {-55, 55}}});
  rules.setting.planner = built_in_planner(rules.setting.map.plane);
  Schedule schedule(rules.atlas);
  report("planning for 100 robots", time_of([&] { schedule = plan_fleet(rules); }).cpu_seconds,
         "s of processor time");
  const std::vector<SegmentGraph::LabelledObstacle> obstacles = obstacles_of(schedule);
  const auto count = static_cast<double>(obstacles.size());
  report("obstacles", count, "");

  // From obstacles that are already listed: the geometry is no part of what is compared.
  SegmentGraph graph(kRobots, obstacles);
  const Timing rebuilding = time_of([&] {
    for (int repeat = 0; repeat < kRepeats; ++repeat) graph = SegmentGraph(kRobots, obstacles);
  });
  // At the start, when the whole graph is active and a check has the farthest to go.
  const std::vector<rmtrack::Step> progress(kRobots, 0);
  double cycles = 0;
  const Timing checking = time_of([&] {
    for (std::size_t flip = 0; flip < kRepeats * obstacles.size(); ++flip) {
      cycles += graph.check_flip(flip % obstacles.size(), progress).closes_cycle ? 1 : 0;
    }
  });
  const double rebuild = rebuilding.cpu_seconds / kRepeats;
  const double check = checking.cpu_seconds / (kRepeats * count);
  report("rebuilding the segment graph", rebuild * 1e6, "us of processor time");
  report("checking a flip, as a mean over all obstacles", check * 1e6, "us of processor time");
  report("the same", 100 * check / rebuild, "% of a rebuild");
  report("flips that would close a cycle", 100 * cycles / (kRepeats * count), "%");
}

}  // namespace fleetpact::bench
