#include <catch2/catch.hpp>

#include "geometry/plane/lattice.hpp"
#include "geometry/plane/path.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::test {
namespace {

Polygon placed(const Shape& shape, const Pose& pose) {
  Polygon polygon;
  for (const Point corner : shape.outline()) polygon.push_back(to_world(pose, corner));
  return polygon;
}

double to_outline(Point p, const Polygon& polygon) {
  double least = kInfinity;
  for (std::size_t at = 0; at < polygon.size(); ++at)
    least = std::min(least, distance(p, edge_of(polygon, at)));
  return least;
}

/// From points along the outlines, with no convex pieces.
double sampled_distance(const Polygon& a, const Polygon& b) {
  constexpr int kSamples = 64;
  double least = kInfinity;
  for (const auto& [one, other] : {std::pair{a, b}, {b, a}}) {
    for (std::size_t at = 0; at < one.size(); ++at) {
      for (int sample = 0; sample < kSamples; ++sample) {
        const Point p = between(edge_of(one, at).from, edge_of(one, at).to, 1.0 * sample / kSamples);
        least = std::min(least, encloses(other, p) ? 0 : to_outline(p, other));
      }
    }
  }
  return least;
}

TEST_CASE("a polygon that crosses or touches itself is found out") {
  CHECK(self_crossing(Polygon{{0, 0}, {2, 2}, {2, 0}, {0, 2}}) == Point{1, 1});
  CHECK(self_crossing(Polygon{{0, 0}, {4, 0}, {4, 2}, {2, 0}, {0, 2}}) == Point{2, 0});
  CHECK(self_crossing(Polygon{{0, 0}, {1, 0}, {2, 0}}));
  CHECK_FALSE(self_crossing(Polygon{{0, 0}, {1, 0}, {2, 0}, {2, 1}}));
}

TEST_CASE("convex pieces make up their polygon") {
  Random random(1);
  std::vector<Polygon> polygons{{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}}};
  while (polygons.size() < 300) polygons.push_back(star(random, 1));
  for (const Polygon& polygon : polygons) {
    double area = 0;
    for (const Polygon& piece : convex_pieces(polygon, 5)) {
      REQUIRE(piece.size() <= 5);
      area += signed_area(Convex::hull(piece).corners());
    }
    REQUIRE(area == Approx(std::abs(signed_area(polygon))));
  }
  CHECK(Shape::polygon(box(-1, -1, 2, 1)).pieces() == 1);
}

TEST_CASE("the gap between polygons agrees with sampling their outlines") {
  Random random(2);
  int overlaps = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Shape a = Shape::polygon(star(random, 1));
    const Shape b = Shape::polygon(star(random, 1));
    const Pose at_a = any_pose(random, 0, 2.5);
    const Pose at_b = any_pose(random, 0, 2.5);
    const double found = gap(a, at_a, b, at_b);
    REQUIRE(std::max(0.0, found) == Approx(sampled_distance(placed(a, at_a), placed(b, at_b))).margin(0.01));
    overlaps += found < 0 ? 1 : 0;
  }
  CHECK(overlaps > 50);
}

TEST_CASE("sets that touch or overlap still have a direction that parts them") {
  const Convex square = Convex::hull(box(0, 0, 1, 1));
  const Separation touching = separation(square, Convex::hull(box(1, 0.5, 2, 1.5)));
  CHECK(std::pair(touching.gap, touching.normal) == std::pair(0.0, Point{1, 0}));
  const Separation inside = separation(square, Convex(Point{0.5, 0.75}, 0.125));
  CHECK(std::pair(inside.gap, inside.normal) == std::pair(-0.375, Point{0, 1}));
  CHECK(gap(Convex(Segment{{0, 0}, {1, 0}}), Convex(Segment{{3, 0}, {4, 0}})) == 2);
}

TEST_CASE("a collision between two ticks is seen, though both ends are clear") {
  const Shape disc = Shape::disc(0.1);
  const Shape pole = Shape::polygon(box(-0.1, -0.05, 2, 0.05));
  CHECK(collision({disc, {{-1, 0}}, {{1, 0}}}, {disc, {{0, -1}}, {{0, 1}}}) == 0.5);
  CHECK_FALSE(collision({disc, {{-1, 0}}, {{1, 0}}}, {disc, {{0, 0.1995}}, {{0, 0.1995}}}));
  CHECK(collision({pole, {}, {{}, kPi / 2}}, {disc, {{1, 1}}, {{1, 1}}}));
  CHECK_FALSE(collision({pole, {}, {{}, -kPi / 2}}, {disc, {{1, 1}}, {{1, 1}}}));

  const auto floor = floor_of(box(-5, -5, 5, 5), {box(1, 1, 1.01, 1.01)});
  CHECK(floor->collision({pole, {}, {{}, kPi / 2}}));
  CHECK(floor->collision({disc, {{0, 1}}, {{2, 1}}}));
  CHECK_FALSE(floor->collision({disc, {{0, 0.9005}}, {{2, 0.9005}}}));
  CHECK(floor->collision({disc, {{7, 0}}, {{7, 0}}}));
}

TEST_CASE("a floor plan's answers agree with looking at every wall") {
  Random random(3);
  std::vector<std::uint8_t> cells(400);
  for (std::uint8_t& cell : cells) cell = random.below(12) == 0 ? 0 : 1;
  const auto raster = std::make_shared<const FloorPlan>(
      Raster{std::make_shared<const Grid>(20, 20, cells), 0.6, {{3, 0}, 0.4}});
  for (const auto& floor : {cluttered(random, 8), raster}) {
    for (const Segment& wall : floor->walls()) {
      REQUIRE_FALSE(
          floor->is_free(between(wall.from, wall.to, 0.37) - (1e-6 * left_of(wall.to - wall.from))));
    }
    for (int trial = 0; trial < 150; ++trial) {
      const Shape shape = any_shape(random, 0.4);
      const Pose from = free_pose(random, *floor, 0.4);
      double nearest = kInfinity;
      for (const Segment& wall : floor->walls()) nearest = std::min(nearest, distance(from.position, wall));
      REQUIRE(floor->clearance(from.position) == Approx(nearest));

      const Pose by = any_pose(random, -2, 2);
      const Pose to{from.position + by.position, by.heading};
      double least = 1;
      for (int at = 0; at <= 200; ++at) least = floor->clearance(shape, between(from, to, at / 200.0), least);
      REQUIRE((floor->fits({shape, from, to}, 0.05) ? least >= 0.05 : least < 0.07));
    }
  }
}

TEST_CASE("a path turns a polygon on the spot at a sharp corner, and eases it round a slight one") {
  const Shape cart = Shape::polygon({{1, 0}, {-0.5, 0.5}, {-0.5, -0.5}});
  const Path sharp = Path::through(cart, {}, Polygon{{2, 0}, {2, 3}});
  CHECK(sharp.length() == Approx(5 + (kPi / 2)));
  CHECK(sharp.apart(sharp.pose_at(2 + (kPi / 4)), {{2, 0}, kPi / 4}) < 1e-12);
  CHECK(Path::through(cart, {}, Polygon{{2, 0}, {4, 0.2}}).length() == Approx(2 + norm({2, 0.2})));
  CHECK(Path::through(Shape::disc(1), {{}, 2}, Polygon{{2, 0}, {2, 3}}).length() == 5);

  const Path there_and_back = Path::through(Shape::disc(1), {}, Polygon{{4, 0}, {0, 0}});
  CHECK(there_and_back.locate({{1, 0}}, 2) == 1);
  CHECK(there_and_back.locate({{1, 0}}, 6) == 7);
  CHECK_FALSE(there_and_back.locate({{1, 0.01}}));
}

TEST_CASE("every pose of a path is found on it again, and lies in its sweep") {
  Random random(4);
  for (int trial = 0; trial < 100; ++trial) {
    const Shape shape = any_shape(random, 0.8);
    Polygon waypoints;
    for (int left = 4; left > 0; --left) waypoints.push_back(any_pose(random, 0, 5).position);
    const Path path = Path::through(shape, any_pose(random, 0, 5), waypoints);
    const std::vector<SweptPiece> swept = sweep(shape, path, 0.5);
    const double s = uniform(random, 0, path.length());
    REQUIRE(path.locate(path.pose_at(s), s) == Approx(s));
    REQUIRE(path.slice(s, 0).length() == Approx(s));
    for (const Point corner : placed(shape, path.pose_at(s))) {
      REQUIRE(std::ranges::any_of(swept, [&](const SweptPiece& piece) {
        return piece.from <= s && s <= piece.to && gap(piece.space, Convex(corner)) < 1e-9;
      }));
    }
  }
}

TEST_CASE("a body fits on every edge of a lattice") {
  Random random(5);
  for (int trial = 0; trial < 5; ++trial) {
    const auto floor = cluttered(random, 10);
    const Lattice lattice = Lattice::over(*floor, 0.3, {random.unit(), random.unit()}).value();
    const std::vector<Cell> cells = lattice.grid()->free_cells();
    CHECK(cells.size() > 150);
    for (const Cell cell : cells) {
      for (const Cell next : lattice.grid()->neighbours(cell)) {
        REQUIRE_FALSE(floor->collision({Shape::disc(0.3), {lattice.centre(cell)}, {lattice.centre(next)}}));
      }
    }
  }
}

}  // namespace
}  // namespace fleetpact::test
