#pragma once

#include <cstdint>
#include <optional>

#include "geometry/plane/visibility.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact {

/// One thing that a range sensor shows. A robot has a scanner in the middle of each convex piece of its
/// shape, so that it sees all the space that the piece can sweep before it meets anything.
struct Echo {
  enum class Kind : std::uint8_t {
    obstacle,  ///< A visible part of a wall.
    robot,     ///< A visible part of a robot's outline.
    shadow,    ///< An edge of what these hide. A robot may be just behind it.
  };

  Kind kind = Kind::obstacle;
  Segment ends;
  std::optional<Circle> arc{};  ///< Of a disc: the circle that the part curves along.
  RobotId robot{};              ///< Tells one robot from another.
  Point velocity{};             ///< Of a robot, over the last step, in m/s.
  std::size_t seen_by = 0;      ///< The scanner, as one of Shape::pieces.
};

}  // namespace fleetpact
