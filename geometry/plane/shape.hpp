// The outlines of bodies, and the space that they take at rest and in motion.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "geometry/plane/convex.hpp"
#include "geometry/plane/polygon.hpp"

namespace fleetpact {

/// Bodies collide when they overlap by more than this, in metres.
inline constexpr double kCollisionDepth = 1e-3;
/// Bodies that overlap by no more than this merely touch: a robot may start so, and drive on.
inline constexpr double kTouchDepth = 4e-4;

/// A union of convex sets, which may overlap.
using Region = std::vector<Convex>;

Box bounds_of(std::span<const Convex> region);
/// The least gap between any two of their pieces.
double gap(std::span<const Convex> a, std::span<const Convex> b);

/// A disc, or a simple polygon that may be non-convex, around its own origin with +x forward. Copies
/// share their data.
class Shape {
 public:
  static constexpr std::size_t kMaxCorners = 256;
  /// So that the hull of a piece at two poses is still a Convex, with corners to spare for rounding.
  static constexpr std::size_t kMaxPieceCorners = (Convex::kMaxCorners / 2) - 1;

  Shape() = default;
  static Shape disc(double radius);
  /// `outline` must be simple: see self_crossing.
  static Shape polygon(Polygon outline);

  bool is_disc() const { return !polygon_; }
  /// As it was given. Empty for a disc.
  const Polygon& outline() const;
  /// From the origin to the farthest point. For a disc it is the radius.
  double reach() const { return reach_; }
  /// The most that its outline moves for each radian that it turns: none for a disc.
  double swing() const { return is_disc() ? 0 : reach_; }
  /// From the origin to the nearest point that it does not cover.
  double core() const;
  /// From its forward axis to the farthest point.
  double half_width() const;

  std::size_t pieces() const;
  /// One of its convex pieces, placed at `pose`.
  Convex piece(std::size_t index, const Pose& pose) const;
  Region at(const Pose& pose) const;
  /// Covers all that a piece touches in a step. It is exact without a turn, and otherwise too large by
  /// up to swing() * turn / 2, so cut a long turn into short ones.
  Convex swept_piece(std::size_t index, const Pose& from, const Pose& to) const;

  friend bool operator==(const Shape& a, const Shape& b) {
    return a.reach_ == b.reach_ && a.outline() == b.outline();
  }

 private:
  struct Polygonal;

  double reach_ = 0;
  std::shared_ptr<const Polygonal> polygon_;
};

/// The distance between two placed shapes; negative where they overlap.
double gap(const Shape& a, const Pose& at_a, const Shape& b, const Pose& at_b);

/// A body's move in one tick: in a straight line, turning evenly.
struct Step {
  const Shape& shape;
  Pose from;
  Pose to;

  /// The most that any point of the outline travels by turning.
  double swing() const { return shape.swing() * std::abs(turn_between(from.heading, to.heading)); }
  Box bounds() const {
    Box box = Box::around(from.position, shape.reach());
    box.add(Box::around(to.position, shape.reach()));
    return box;
  }
};

/// A moment of the tick, from 0 to 1, at which the two overlap by more than kCollisionDepth.
std::optional<double> collision(const Step& a, const Step& b);

}  // namespace fleetpact
