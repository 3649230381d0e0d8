// Where a body may be in the plane. Its walls are kept in an R-tree.
#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "geometry/grid/grid.hpp"
#include "geometry/plane/shape.hpp"

namespace fleetpact {

/// The inside of a simple polygon, less some others. These may overlap each other and the boundary.
struct Outlines {
  Polygon boundary;
  std::vector<Polygon> obstacles{};
};

/// The free ones among square cells. In the frame `origin`, cell (x, y) has its corners at
/// (x, y) * resolution and (x + 1, y + 1) * resolution.
struct Raster {
  std::shared_ptr<const Grid> cells;
  double resolution = 1;
  Pose origin{{-0.5, -0.5}};  ///< With these defaults, cell (x, y) is the 1 m square centred on (x, y).
  /// If unknown space counts as free: the cells that are known to be. Fleets are drawn on these. It is not
  /// stored.
  std::shared_ptr<const Grid> surveyed{};
};

/// It never changes, and any number of threads may ask it.
class FloorPlan {
 public:
  using Source = std::variant<Outlines, Raster>;

  explicit FloorPlan(Source source);
  ~FloorPlan();

  const Source& source() const { return source_; }
  /// Holds all the free space.
  const Box& bounds() const { return bounds_; }
  /// Each has what it blocks on its right. Where obstacles overlap, parts of their walls lie inside
  /// each other. A raster's walls are as long as they can be.
  const std::vector<Segment>& walls() const { return walls_; }
  /// Those whose own box meets `box`, in the order of walls().
  std::vector<Segment> walls_near(const Box& box) const;

  /// A point on a wall may count as either.
  bool is_free(Point p) const;
  /// The nearest point of any wall.
  Point nearest_wall(Point p) const;
  /// The distance to the nearest wall, and 0 where it is blocked.
  double clearance(Point p) const { return is_free(p) ? distance(p, nearest_wall(p)) : 0; }
  /// The gap to the nearest wall, or `enough` if that is less. Negative where it overlaps anything.
  double clearance(const Convex& set, double enough) const;
  double clearance(const Shape& shape, const Pose& pose, double enough) const;

  /// Whether the body stays `margin` clear of everything throughout a step of any length. A negative
  /// margin lets it touch. In a turn it may say no with up to 1% of swing() to spare.
  bool fits(const Step& step, double margin) const;
  /// The first of `poses` from which the body cannot go on to the next without overlapping anything.
  std::optional<Pose> first_blocked(const Shape& shape, std::span<const Pose> poses) const;
  /// A moment of the step, from 0 to 1, at which it overlaps anything by more than kCollisionDepth.
  std::optional<double> collision(const Step& step) const;

 private:
  struct Index;

  Source source_;
  std::vector<Segment> walls_;
  Box bounds_;
  std::unique_ptr<const Index> index_;
};

}  // namespace fleetpact
