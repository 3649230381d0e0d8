#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/plane/shape.hpp"

namespace fleetpact {

/// A way for one body: poses, between which it moves in a straight line and turns evenly.
///
/// A place on it is named by its arc length s. Where a polygon turns faster than it travels, above all
/// on the spot, s measures the arc of its farthest corner instead. So the pose is continuous in s, and no
/// point of the outline moves more than twice as far as s grows (for a disc, once as far).
class Path {
 public:
  /// Stands at the origin.
  Path() : Path({Pose{}}, 0) {}
  /// Through at least one pose, for a body with that Shape::swing(). With no swing, headings do not
  /// matter, and each stretch keeps the heading of its end.
  Path(const std::vector<Pose>& poses, double swing);

  /// From `start` through `waypoints`, facing along the way. A polygon eases round a slight corner and
  /// turns on the spot at a sharp one, and at the start if it faces elsewhere.
  static Path through(const Shape& shape, const Pose& start, std::span<const Point> waypoints);

  double length() const { return arcs_.back(); }
  double swing() const { return swing_; }
  /// No two in a row are the same.
  const std::vector<Pose>& poses() const { return poses_; }
  /// The arc length of each pose.
  const std::vector<double>& arcs() const { return arcs_; }
  /// The last pose at or before `s`.
  std::size_t index_at(double s) const;
  /// `s` is clamped to the path.
  Pose pose_at(double s) const;
  /// The same, given index_at(s).
  Pose pose_at(double s, std::size_t index) const;

  /// The arc length at which the body comes nearest to `pose`; of several, the one nearest to `hint`.
  double nearest(const Pose& pose, double hint = 0) const;
  /// The same, if the body is on the path.
  std::optional<double> locate(const Pose& pose, double hint = 0) const;
  /// The most that any point of the outline differs between two poses.
  double apart(const Pose& a, const Pose& b) const {
    return distance(a.position, b.position) + (swing_ * std::abs(turn_between(a.heading, b.heading)));
  }

  /// The part between two arc lengths. If `to` is the smaller, it is the way to back up.
  Path slice(double from, double to) const;
  /// This path, and then on through the poses of `next`.
  Path then(const Path& next) const;

  friend bool operator==(const Path&, const Path&) = default;

 private:
  std::vector<Pose> poses_;
  std::vector<double> arcs_;
  double swing_;
};

/// A convex set that covers one piece of a body over the arc lengths from `from` to `to`.
struct SweptPiece {
  double from = 0;
  double to = 0;
  Convex space;
};

/// All that `shape` touches along `path`, in order, over stretches of at most `longest`. It is exact on
/// a straight, and in a turn too large by at most 5% of swing().
std::vector<SweptPiece> sweep(const Shape& shape, const Path& path, double longest = kInfinity);

}  // namespace fleetpact
