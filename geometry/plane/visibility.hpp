// What can be seen from a convex body, exactly: no beams, and so nothing too thin to be noticed.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/plane/convex.hpp"

namespace fleetpact {

struct Circle {
  Point centre;
  double radius = 0;

  friend bool operator==(const Circle&, const Circle&) = default;
};

/// A stretch of outline, with what it bounds on its right.
struct Face {
  Segment ends;
  std::optional<Circle> arc{};  ///< The circle that it curves along, unless it is straight.
  std::size_t owner = 0;        ///< The caller's own mark.
};

struct Vista {
  std::vector<Face> faces;  ///< The visible parts.
  /// Where sight passes the end of a face: the borders between open space that is seen and that is hidden.
  std::vector<Segment> shadow_edges;
};

/// Looks from the middle of `body`, as far as `range` from its outline. A face with an `arc` stands for its
/// whole circle, whatever its ends.
Vista look_from(const Convex& body, double range, std::span<const Face> faces);

}  // namespace fleetpact
