// The referee shares its geometry with the planners, so one mistake could hide a collision from both. This
// holds it against Boost.Geometry, with the bodies placed by arithmetic of its own.
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/algorithms/within.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <catch2/catch.hpp>

#include "runtime/sim/world/world.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::d2::point_xy<double>;
using BoostRing = bg::model::ring<BoostPoint>;
using BoostLine = bg::model::linestring<BoostPoint>;

/// A body or an obstacle at one moment: a polygon, or a disc if `ring` is empty.
struct Solid {
  BoostRing ring;
  BoostPoint centre;
  double radius = 0;

  /// Negative inside.
  double distance_to(const BoostPoint& point) const {
    if (ring.empty()) return bg::distance(point, centre) - radius;
    const double to_outline = bg::distance(point, BoostLine(ring.begin(), ring.end()));
    return bg::within(point, ring) ? -to_outline : to_outline;
  }
  /// Points of its outline.
  std::vector<BoostPoint> probes() const {
    constexpr int kOnAnEdge = 4;
    std::vector<BoostPoint> points;
    for (std::size_t at = 0; at + 1 < ring.size(); ++at) {
      for (int part = 0; part < kOnAnEdge; ++part) {
        const double share = static_cast<double>(part) / kOnAnEdge;
        points.emplace_back(std::lerp(ring[at].x(), ring[at + 1].x(), share),
                            std::lerp(ring[at].y(), ring[at + 1].y(), share));
      }
    }
    return points;
  }
};

/// A body in one tick. Its turn is less than half a circle.
struct Move {
  Shape shape;
  Pose from;
  Pose to;

  Solid at(double moment) const {
    const BoostPoint centre(std::lerp(from.position.x, to.position.x, moment),
                            std::lerp(from.position.y, to.position.y, moment));
    const double angle = std::lerp(from.heading, to.heading, moment);
    Solid solid{{}, centre, shape.reach()};
    for (const Point corner : shape.outline()) {
      solid.ring.emplace_back(centre.x() + (corner.x * std::cos(angle)) - (corner.y * std::sin(angle)),
                              centre.y() + (corner.x * std::sin(angle)) + (corner.y * std::cos(angle)));
    }
    bg::correct(solid.ring);
    return solid;
  }
};

/// Their distance. If it is negative they overlap at least so deeply.
double distance_by_boost(const Solid& a, const Solid& b) {
  if (a.ring.empty()) return b.distance_to(a.centre) - a.radius;
  if (b.ring.empty()) return a.distance_to(b.centre) - b.radius;
  double least =
      bg::distance(BoostLine(a.ring.begin(), a.ring.end()), BoostLine(b.ring.begin(), b.ring.end()));
  for (const BoostPoint& probe : a.probes()) least = std::min(least, b.distance_to(probe));
  for (const BoostPoint& probe : b.probes()) least = std::min(least, a.distance_to(probe));
  return least;
}

Move any_move(Random& random, Point near) {
  const Pose from = any_pose(random, -0.25, 0.25);
  const Pose change = any_pose(random, -0.3, 0.3);
  return {any_shape(random, 0.5),
          {near + from.position, from.heading},
          {near + from.position + change.position, from.heading + (change.heading / 4)}};
}

bool referee_sees_a_collision(const std::vector<Move>& moves, std::vector<Polygon> obstacles) {
  Scenario scenario;
  scenario.setting.map.plane = floor_of(box(-9, -9, 9, 9), std::move(obstacles));
  std::vector<BodyState> before;
  std::vector<BodyState> after;
  for (const Move& move : moves) {
    Body& body = scenario.robots.emplace_back().body;
    body = {.radius = move.shape.reach(), .speed = 5};
    if (!move.shape.is_disc()) body.footprint = move.shape;
    before.push_back({move.from, {}, 0});
    after.push_back({move.to, {}, 0});
  }
  const std::unique_ptr<World> world = make_world(scenario);
  world->place(after);
  return !world->collisions(before).empty();
}

TEST_CASE("the referee agrees with Boost.Geometry on what collides between two ticks") {
  const bool with_a_wall = GENERATE(false, true);
  constexpr int kMoments = 60;
  // No point of one body moves further than this, as the other sees it, from the nearest of those moments.
  constexpr double kUnseen = 2 * (0.43 + (0.5 * kPi / 4)) / kMoments / 2;
  Random random(17);
  int hits = 0;
  int misses = 0;
  int only_on_the_way = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const Move a = any_move(random, {0.8, 0});
    const Move b = with_a_wall ? Move{Shape::polygon(star(random, 0.6)), {}, {}} : any_move(random, {});
    std::vector<double> distances;
    for (double moment = 0; moment <= kMoments; ++moment)
      distances.push_back(distance_by_boost(a.at(moment / kMoments), b.at(moment / kMoments)));
    const double least = std::ranges::min(distances);
    // A run stops at its first collision, so no step starts in one.
    if (distances.front() <= 0 || (least > -2 * kCollisionDepth && least < kUnseen)) continue;
    CAPTURE(with_a_wall, trial, least);
    const bool seen = with_a_wall ? referee_sees_a_collision({a}, {b.shape.outline()})
                                  : referee_sees_a_collision({a, b}, {});
    REQUIRE(seen == (least < 0));
    ++(seen ? hits : misses);
    only_on_the_way += seen && distances.back() > 0 ? 1 : 0;
  }
  CHECK(hits > 30);
  CHECK(misses > 100);
  CHECK(only_on_the_way > 0);
}

}  // namespace
}  // namespace fleetpact::test
