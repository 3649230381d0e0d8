// What pictures of a run share. Shapes are SVG path data, which a canvas draws too.
#pragma once

#include <array>
#include <span>
#include <string>

#include "geometry/map.hpp"
#include "geometry/plane/vector.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Robots take these in turn.
inline constexpr std::array kRobotColours{"#2a78d6", "#e8590c", "#1a9e6e", "#c2409a", "#d4a000", "#6f52d9",
                                          "#0fa3b8", "#d63a3a", "#6b9b1e", "#9c6644", "#ee7fa8", "#3d5a80"};

struct Scenery {
  Box bounds;
  bool y_up = false;  ///< A grid's rows count down from the top; a plan in metres has +y up.
  std::string floor;
  std::string obstacles;  ///< They lie on the floor.

  static Scenery of(const Map& map);
};

/// On a grid every robot is a disc in its cell, whatever its body.
double drawn_reach(const Body& body, const Map& map);
/// Round the body's own origin.
std::string outline_of(const Body& body, const Map& map);

/// To the millimetre, in as few digits as that takes.
std::string short_number(double number);
std::string polyline_path(std::span<const Point> points);
/// `back` leads from the tip along the shaft, as far as the barbs reach.
std::string arrow_head_path(Point tip, Point back);

}  // namespace fleetpact
