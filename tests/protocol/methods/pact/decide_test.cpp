#include "protocol/methods/pact/decide.hpp"

#include <catch2/catch.hpp>

#include "protocol/methods/pact/admission.hpp"
#include "protocol/methods/pact/agenda.hpp"
#include "protocol/methods/pact/navigator.hpp"
#include "protocol/methods/pact/transition.hpp"
#include "tests/geometry/partition/floors.hpp"

namespace fleetpact::pact {
namespace {

using namespace test;

constexpr double kHorizon = 0.3;

/// Robots on a floor, each of which hears all the others.
class Scene {
 public:
  explicit Scene(SharedFloor floor) : ground_(std::move(floor), kRadius) {}

  RobotId idle(Point at) {
    reports_.push_back({.position = at, .radius = kRadius, .horizon = kHorizon});
    return static_cast<RobotId>(reports_.size() - 1);
  }

  RobotId bound_for(Point at, Point spot, Tick since) {
    const RobotId id = idle(at);
    SpaceRequest& request = (*this)[id].personal.emplace(SpaceRequest{{since, 0, id}, spot});
    set_transition(request, {at, spot}, 4 * kRadius, ground_.partition);
    return id;
  }

  Report& operator[](RobotId id) { return reports_.at(index_of(id)); }
  const partition::Partition& partition() const { return ground_.partition; }

  /// The robot takes on the forced request that it is given.
  Ruling rule(RobotId id, Tick now = Tick{10}) {
    std::vector<OtherRobot> others;
    for (std::uint32_t other = 0; other < reports_.size(); ++other) {
      const Report& report = reports_[other];
      if (RobotId{other} != id)
        others.push_back({{RobotId{other}, report.position, kRadius}, report.velocity, &report});
    }
    Ruling ruling = decide(id, (*this)[id], {ground_.graph, now, others});
    (*this)[id].forced = ruling.forced;
    return ruling;
  }

 private:
  Ground ground_;
  std::vector<Report> reports_;
};

SharedFloor hall() { return floor_of(box(0, 0, 10, 10)); }

TEST_CASE("the older request has priority, and reshuffled labels share out the ties") {
  CHECK(Priority{Tick{1}, 0, RobotId{0}} > Priority{Tick{2}, 9, RobotId{9}});
  int wins = 0;
  for (std::int64_t period = 0; period < 100; ++period) {
    const Tick now{period * kReshufflePeriod};
    wins += priority_of(RobotId{0}, now, 1) > priority_of(RobotId{1}, now, 1) ? 1 : 0;
  }
  CHECK((wins > 30 && wins < 70));
}

TEST_CASE("of two robots head-on, the younger is pushed aside with the priority of the older") {
  Scene scene(hall());
  const RobotId older = scene.bound_for({4, 5}, {8, 5}, Tick{1});
  const RobotId younger = scene.bound_for({5, 5}, {1, 5}, Tick{2});
  CHECK_FALSE(scene.rule(older).forced);

  const ForcedRequest forced = scene.rule(younger).forced.value();
  CHECK(forced.priority == scene[older].personal->priority);
  CHECK(forced.pusher == older);
  CHECK(distance(forced.way.back(), scene[older].personal->transition) > 2 * kRadius);
  CHECK_FALSE(runs_into(forced.way, scene[older].position, 2 * kRadius));
}

TEST_CASE("a robot stops short of an older claim, and drives on into a younger one") {
  Scene scene(hall());
  const RobotId older = scene.bound_for({4, 5}, {8, 5}, Tick{1});
  const RobotId younger = scene.bound_for({4.8, 4.25}, {4.8, 8}, Tick{2});
  CHECK(scene.rule(older).grant == kHorizon);
  const Ruling ruling = scene.rule(younger);
  CHECK(ruling.grant < 0.15);
  CHECK(ruling.waiting_on == std::vector{older});
  CHECK(ruling.in_turn);
}

TEST_CASE("a robot that is driving out of a claim anyway keeps to its own way") {
  Scene scene(hall());
  scene.bound_for({4, 5}, {8, 5}, Tick{1});
  const RobotId crossing = scene.bound_for({5, 5}, {5, 1}, Tick{2});
  const Point end = scene.rule(crossing).forced.value().way.back();
  CHECK(end.x == 5);
  CHECK(end.y < 4.4);
}

TEST_CASE("a push runs down a lane with the flow, on borrowed priority") {
  Scene scene(floor_of(box(0, 0, 12, 12), {box(0.8, 0.8, 11.2, 11.2)}));
  const double flow = std::round(scene.partition().place({6, 0.4}).direction.x);
  const auto at = [&](double ahead) { return Point{6 + (flow * ahead), 0.4}; };
  const RobotId origin = scene.bound_for(at(0), at(4), Tick{1});
  const std::array line{scene.idle(at(0.7)), scene.idle(at(1.4)), scene.idle(at(2.1))};
  for (const RobotId pushed : line) {
    const ForcedRequest forced = scene.rule(pushed).forced.value();
    CHECK(forced.priority.origin == origin);
    CHECK(flow * (forced.way.back().x - forced.way.front().x) > 0);
  }
  CHECK(scene[line.back()].forced->depth == 3);

  SECTION("and ends when the origin is served") {
    scene[origin].personal.reset();
    for (const RobotId pushed : line) CHECK_FALSE(scene.rule(pushed).forced);
  }
  SECTION("and pushes nobody once its lease has run out") {
    const RobotId next = scene.idle(at(2.8));
    CHECK_FALSE(scene.rule(next, Tick{11 + kLease}).forced);
    CHECK(scene.rule(next).forced);
  }
}

TEST_CASE("in a lane a robot keeps a headway from one that it follows, but not from one that it passes") {
  const Ground ground(floor_of(box(0, 0, 12, 12), {box(0.8, 0.8, 11.2, 11.2)}), kRadius);
  const View view{ground.graph, Tick{}, {}};
  const Point from{6, 0.4};
  const Point ahead = ground.partition.place(from).direction;
  const Point body = from + ahead;
  const double least = view.apart(2 * kRadius);
  CHECK(view.apart(2 * kRadius, {from, from + (3 * ahead)}, body) > least);
  CHECK(view.apart(2 * kRadius, {from, body + Point{0, 1.5}, body + Point{0, 1.5} + (3 * ahead)}, body) ==
        least);
}

TEST_CASE("the capsule spans a whole dead end, and is entered only once it is clear") {
  Scene scene(dead_end());
  const RobotId outside = scene.bound_for({2.7, 2}, {7.6, 2}, Tick{1});
  CHECK(scene[outside].personal->transition.back() == Point{7.6, 2});
  CHECK(scene.rule(outside).grant == kHorizon);

  const RobotId inside = scene.idle({7, 2});
  CHECK(scene.rule(outside).grant == 0);
  CHECK(scene.rule(inside).forced.value().way.back().x < 4);
}

TEST_CASE("a robot that is cornered in a dead end pushes its pusher back out") {
  Scene scene(dead_end());
  const RobotId pusher = scene.bound_for({6, 2}, {7.6, 2}, Tick{1});
  const RobotId cornered = scene.idle({7.5, 2});
  CHECK(scene.rule(cornered).forced.value().way.back().x < 4.2);
  const ForcedRequest back = scene.rule(pusher).forced.value();
  CHECK(back.pusher == cornered);
  CHECK(back.way.back().x < 4);
}

TEST_CASE("every navigator keeps to the flows on random floors") {
  const std::uint64_t seed = GENERATE(range(1, 7));
  const SharedFloor floor = any_floor(seed);
  const Ground ground(floor, kRadius);
  const std::array navigators{direct_navigator(ground.graph), wary_navigator(ground.graph),
                              general_navigator(ground.graph, built_in_planner(floor))};
  Random random(seed);
  int planned = 0;
  for (std::size_t trip = 0; trip < 15; ++trip) {
    const Point from = free_pose(random, *floor, kRadius).position;
    const Point to = free_pose(random, *floor, kRadius).position;
    const std::optional<Polyline> way = navigators.at(trip % 3)->plan({from, to, kRadius});
    if (!way) continue;
    ++planned;
    CHECK(distance(way->back(), to) < 1e-9);
    for (std::size_t at = 1; at < way->size(); ++at) {
      const Segment move{(*way)[at - 1], (*way)[at]};
      CHECK(floor->fits({Shape::disc(kRadius), {move.from}, {move.to}}, -kTouchDepth));
      CHECK_FALSE(ground.partition.is_against_flow(move));
    }
  }
  CHECK(planned > 0);
}

TEST_CASE("the wary navigator steers round a robot that the direct one would push") {
  const Ground ground(hall(), kRadius);
  const std::array standing{Disc{RobotId{1}, {5, 5}, kRadius}};
  const Trip trip{{2, 5}, {8, 5}, kRadius, standing};
  CHECK(distance({5, 5}, direct_navigator(ground.graph)->plan(trip).value()) < kRadius);
  CHECK(distance({5, 5}, wary_navigator(ground.graph)->plan(trip).value()) > 2 * kRadius);
}

}  // namespace
}  // namespace fleetpact::pact
