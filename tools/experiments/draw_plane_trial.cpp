#include "tools/experiments/draw_plane_trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane/rectangle.hpp"
#include "scenarios/maps/draw_site.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/write_scenario.hpp"

namespace fleetpact {
namespace {

/// To the centimetre, so that a saved failure is easy to read.
Point to_centimetres(Point p) { return Point{std::round(100 * p.x), std::round(100 * p.y)} / 100; }

Polygon draw_pillar(Point centre, Dice& dice) {
  const int corners = dice.between(3, 6);
  const double size = 0.5 + dice.unit();
  const double first = 2 * std::numbers::pi * dice.unit();
  Polygon pillar;
  for (int corner = 0; corner < corners; ++corner) {
    pillar.push_back(
        to_centimetres(centre + (size * direction_of(first + (2 * std::numbers::pi * corner / corners)))));
  }
  return pillar;
}

Node draw_room(Dice& dice) {
  const Point size = centre_of({dice.between(10, 14), dice.between(7, 11)});
  Node room = Node::table();
  room.add("boundary", points_node(rectangle({}, size)));
  Node& obstacles = room.add("obstacles", Node::list());
  const auto add = [&](const Polygon& polygon) { obstacles.children.push_back(points_node(polygon)); };
  const Point middle = size / 2;
  const Point wall{dice.one_of({0.25, 1.0}), 0};
  const double door = dice.one_of({1.25, 2.0});
  const int kind = dice.below(4);
  if (kind == 0) {
    add(rectangle(Point{middle.x, 0} - wall, middle + wall));
    add(rectangle(middle - wall + Point{0, door}, Point{middle.x, size.y} + wall));
  } else if (kind == 1) {
    add(rectangle(Point{middle.x, door} - wall, Point{middle.x, size.y - door} + wall));
  } else if (kind == 2) {
    for (const double share : {0.3, 0.7})
      add(draw_pillar({share * size.x, middle.y + dice.between(-1, 1)}, dice));
  }
  return room;
}

Node draw_lanes(Dice& dice) {
  SiteRecipe recipe{.nodes = dice.between(9, 24), .curve = 0.2, .slow = 0.2};
  recipe.two_way = dice.one_of({0.0, 0.4, 1.0});
  recipe.zone = dice.one_of({0.0, 0.15, 0.4});
  LaneMap::Drawing site = draw_site(recipe, dice);
  site.stations.clear();  // Some trials get theirs later, with their jobs.
  return write_inline_lanes(site);
}

Polygon draw_footprint(Dice& dice) {
  return dice.one_of<Polygon>(
      {rectangle({-0.2, -0.2}, {0.3, 0.2}),
       {{-0.25, -0.2}, {0.35, 0}, {-0.25, 0.2}},
       {{-0.25, -0.2}, {0.25, -0.2}, {0.25, 0.05}, {0.05, 0.05}, {0.05, 0.25}, {-0.25, 0.25}}});
}

}  // namespace

Node draw_plane_document(bool on_lanes, int attempt, Dice& dice) {
  Node top = Node::table();
  top.add("map", on_lanes ? draw_lanes(dice) : draw_room(dice));
  top.add("robots", Node::of_whole(dice.between(2, std::max(2, 8 - attempt))));
  top.add("tick", Node::of_number(dice.one_of({0.1, 0.1, 0.2})));
  Node& body = top.add("defaults", Node::table());
  body.add("radius", Node::of_number(dice.one_of({0.2, 0.3, 0.35})));
  body.add("speed", Node::of_number(dice.one_of({1.0, 1.0, 2.0})));
  if (dice.chance(0.5 / (1 + attempt))) body.add("accel", Node::of_number(dice.one_of({1.0, 3.0})));
  if (dice.chance(0.3 / (1 + attempt))) body.add("footprint", points_node(draw_footprint(dice)));
  return top;
}

void vary_bodies(std::vector<Mission>& robots, Dice& dice) {
  for (Mission& robot : robots) {
    if (dice.chance(0.3)) robot.body.radius *= 0.75;
    if (dice.chance(0.3)) robot.body.speed /= 2;
  }
}

}  // namespace fleetpact
