#include <numbers>
#include <vector>

#include "geometry/hash.hpp"
#include "geometry/plane/critical_section.hpp"
#include "geometry/plane/segment_graph.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

constexpr std::uint32_t kFlippingRobots = 100;
constexpr int kRepeats = 200;

/// Straight trips across a ring, round which starts and goals alternate. They are paired at random.
std::vector<Envelope> draw_trips() {
  const auto place = [](std::uint32_t slot) {
    return 50 * direction_of(std::numbers::pi * slot / kFlippingRobots);
  };
  std::vector<Point> goals;
  for (std::uint32_t robot = 0; robot < kFlippingRobots; ++robot) goals.push_back(place((2 * robot) + 1));
  Random(1).shuffle(goals);
  const Shape shape = Shape::disc(0.3);
  std::vector<Envelope> trips;
  for (std::uint32_t robot = 0; robot < kFlippingRobots; ++robot) {
    trips.emplace_back(shape, Path::through(shape, {place(2 * robot)}, {&goals[robot], 1}),
                       shape.reach() / 2);
  }
  return trips;
}

/// The robot that would get to an obstacle first has its label.
std::vector<SegmentGraph::LabelledObstacle> obstacles_of(const std::vector<Envelope>& trips) {
  std::vector<SegmentGraph::LabelledObstacle> obstacles;
  for (std::uint32_t a = 0; a < kFlippingRobots; ++a) {
    for (std::uint32_t b = a + 1; b < kFlippingRobots; ++b) {
      for (const CriticalSection& section : critical_sections(trips[a], trips[b], 0)) {
        const auto& [of_a, of_b] = section.sides;
        obstacles.push_back({{{{a, of_a.first, of_a.last()}, {b, of_b.first, of_b.last()}}},
                             of_a.first <= of_b.first ? a : b});
      }
    }
  }
  return obstacles;
}

}  // namespace

void flip_check() {
  const std::vector<SegmentGraph::LabelledObstacle> obstacles = obstacles_of(draw_trips());
  const auto count = static_cast<double>(obstacles.size());
  report("obstacles among 100 robots", count, "");

  // From obstacles that are already listed: the geometry is no part of what is compared.
  SegmentGraph graph(kFlippingRobots, obstacles);
  const Timing rebuilding = time_of([&] {
    for (int repeat = 0; repeat < kRepeats; ++repeat) graph = SegmentGraph(kFlippingRobots, obstacles);
  });
  // At the start, when the whole graph is active and a check has the farthest to go.
  const std::vector<Stretch> progress(kFlippingRobots, 0);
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
