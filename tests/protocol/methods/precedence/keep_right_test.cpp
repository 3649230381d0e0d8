#include "protocol/methods/precedence/keep_right.hpp"

#include <catch2/catch.hpp>

#include "geometry/plane/rectangle.hpp"

namespace fleetpact::precedence {
namespace {

/// Between (1, y) and (29, y), in a hall of 30 by 8 m.
Path path_in_hall(std::vector<Polygon> obstacles, double y, bool eastwards) {
  Setting setting;
  setting.map.plane =
      std::make_shared<const FloorPlan>(Outlines{rectangle({0, 0}, {30, 8}), std::move(obstacles)});
  setting.planner = built_in_planner(setting.map.plane);
  const PlanRequest request{Shape::disc(0.4), {{eastwards ? 1.0 : 29.0, y}}, {eastwards ? 29.0 : 1.0, y}};
  Path path = keep_right(setting.planner->plan(request).path, request, setting);
  CHECK(path.poses().front().position == request.start.position);
  CHECK(distance(path.poses().back().position, request.goal) < 1e-9);
  CHECK(!setting.map.plane->first_blocked(request.shape, path.poses()));
  return path;
}

double y_halfway(const Path& path) { return path.pose_at(path.length() / 2).position.y; }

}  // namespace

TEST_CASE("opposite paths that keep right leave room to pass") {
  for (const double y : {0.5, 4.0})
    CHECK(y_halfway(path_in_hall({}, y, false)) - y_halfway(path_in_hall({}, y, true)) > 0.9);
}

TEST_CASE("a narrow gap beside a pillar becomes one way, and a door stays open to both") {
  const Polygon pillar = rectangle({14.5, 1.2}, {15.5, 2.2});
  CHECK(y_halfway(path_in_hall({pillar}, 0.6, true)) < 1.2);
  CHECK(y_halfway(path_in_hall({pillar}, 0.6, false)) > 2.2);
  for (const bool eastwards : {true, false})
    CHECK(y_halfway(path_in_hall({rectangle({14.5, 1.2}, {15.5, 8})}, 0.6, eastwards)) < 1.2);
}

}  // namespace fleetpact::precedence
