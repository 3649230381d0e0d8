#include <catch2/catch.hpp>

#include "geometry/plane/planner.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

using enum Plan::Outcome;

/// Two rooms, with a door of that width at a height that no lattice favours.
std::shared_ptr<const FloorPlan> door(double width, double depth = 0.1) {
  return floor_of(box(0, 0, 14, 10), {box(5, -1, 5 + depth, 6.137), box(5, 6.137 + width, 5 + depth, 11)});
}

/// Plans, and has the referee check what is found.
Plan checked_plan(const std::shared_ptr<const FloorPlan>& floor, const PlanRequest& request) {
  Plan plan = built_in_planner(floor)->plan(request);
  if (!plan.found()) return plan;
  const std::vector<Pose>& poses = plan.path.poses();
  REQUIRE(poses.front() == request.start);
  REQUIRE(distance(poses.back().position, request.goal) < 1e-9);
  for (std::size_t at = 1; at < poses.size(); ++at) {
    REQUIRE_FALSE(floor->collision({request.shape, poses[at - 1], poses[at]}));
    const Point along = unit(poses[at].position - poses[at - 1].position);
    REQUIRE(std::abs(cross(along, direction_of(poses[at].heading))) < 0.16);
  }
  return plan;
}

TEST_CASE("a way round a wall is short, smooth and clear of it") {
  const auto floor = floor_of(box(0, 0, 20, 20), {box(9.95, -1, 10.05, 12)});
  const Shape disc = Shape::disc(0.3);
  const Path path = checked_plan(floor, {disc, {{2, 4}}, {18, 4}}).path;
  const double through_the_tip = 2 * norm({8, 8});
  CHECK(path.length() > through_the_tip);
  CHECK(path.length() < 1.03 * through_the_tip);
  for (std::size_t at = 2; at < path.poses().size(); ++at) {
    CHECK(std::abs(turn_between(path.poses()[at - 1].heading, path.poses()[at].heading)) < 0.11);
    CHECK(floor->fits({disc, path.poses()[at - 1], path.poses()[at]}, 0.03));
  }
}

TEST_CASE("the planner threads a door that is barely wide enough, and proves one too narrow") {
  const PlanRequest request{Shape::disc(0.3), {{1, 1}}, {12, 1}};
  for (const double depth : {0.01, 3.0}) {
    CHECK(checked_plan(door(0.605, depth), request).outcome == found);
    CHECK(checked_plan(door(0.59, depth), request).outcome == gave_up);
    CHECK(checked_plan(door(0.4, depth), request).outcome == infeasible);
  }
  CHECK(checked_plan(door(1), {request.shape, request.start, {4.9, 1}}).outcome == infeasible);
  CHECK(checked_plan(door(1), {request.shape, request.start, request.goal, {}, 10}).outcome == gave_up);
}

TEST_CASE("a long body lines up for a door that it could not turn in") {
  const Shape forklift = Shape::polygon(box(-0.4, -0.4, 1.6, 0.4));
  CHECK(checked_plan(door(1, 2), {forklift, {{2, 2}}, {11, 2}}).outcome == found);
}

TEST_CASE("a body that is nose-in to a bay backs out") {
  const auto floor = floor_of(box(0, 0, 14, 10), {box(10, 0, 14, 4.4), box(10, 5.6, 14, 10)});
  const Plan plan = checked_plan(floor, {Shape::polygon(box(-0.4, -0.5, 1.6, 0.5)), {{12.3, 5}}, {2, 2}});
  REQUIRE(plan.found());
  CHECK(plan.path.pose_at(1).heading == 0);
  CHECK(plan.path.pose_at(1).position.x == Approx(11.3));
}

TEST_CASE("a body with nowhere to turn round goes all the way in reverse") {
  const Plan plan = checked_plan(floor_of(box(0, 0, 30, 1.5)),
                                 {Shape::polygon(box(-0.5, -0.5, 0.9, 0.5)), {{28, 0.75}}, {1, 0.8}});
  REQUIRE(plan.found());
  CHECK(plan.path.poses().back().heading == Approx(0).margin(0.01));
}

TEST_CASE("a plan keeps out of what it is asked to avoid") {
  const Shape disc = Shape::disc(0.3);
  const Region parked{Convex(Point{3, 6.6}, 0.5), Convex(Point{1.6, 6.6}, 0.3)};
  const Plan plan = checked_plan(door(1), {disc, {{1, 6.6}}, {9, 6.6}, parked});
  REQUIRE(plan.found());
  for (const SweptPiece& piece : sweep(disc, plan.path))
    CHECK(gap({&piece.space, 1}, parked) >= -kTouchDepth);

  const Region in_the_door{Convex(Point{5.05, 6.637}, 0.3)};
  CHECK(checked_plan(door(1), {disc, {{1, 6.6}}, {9, 6.6}, in_the_door}).outcome == infeasible);
}

TEST_CASE("plans among random clutter are sound, and the same whatever was asked before") {
  Random random(6);
  int ways = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const auto floor = cluttered(random, 14);
    const Shape shape = any_shape(random, 0.45);
    const PlanRequest request{shape, free_pose(random, *floor, 0.45),
                              free_pose(random, *floor, 0.45).position};
    const Plan plan = checked_plan(floor, request);
    const auto used = built_in_planner(floor);
    const Region in_the_way{Convex(between(request.start.position, request.goal, 0.5), 0.5)};
    used->plan({shape, {request.goal}, request.start.position, in_the_way, 2000});
    REQUIRE(used->plan(request).path == plan.path);
    ways += plan.found() ? 1 : 0;
  }
  CHECK(ways >= 36);
}

}  // namespace
}  // namespace fleetpact::test
