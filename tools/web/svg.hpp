// What the SVG pictures of a run and of a map share.
#pragma once

#include <string>
#include <string_view>

#include "geometry/map.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact {

/// A picture that has the floor and a sketch on it so far. More is drawn in the map's coordinates.
struct Svg {
  Svg(const Map& map, std::string_view title, const Sketch& sketch);

  std::string finished() const { return text + "</g>\n</svg>\n"; }

  std::string text;
  double line = 0;  ///< The width of a thin one.
};

}  // namespace fleetpact
