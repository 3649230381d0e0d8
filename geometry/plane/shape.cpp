#include "geometry/plane/shape.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/first_collision.hpp"

namespace fleetpact {

struct Shape::Polygonal {
  Polygon outline;
  Region pieces;
  double core = kInfinity;
  double half_width = 0;
};

Box bounds_of(std::span<const Convex> region) {
  Box box;
  for (const Convex& piece : region) box.add(piece.bounds());
  return box;
}

double gap(std::span<const Convex> a, std::span<const Convex> b) {
  double least = kInfinity;
  for (const Convex& one : a) {
    for (const Convex& other : b) least = std::min(least, gap(one, other));
  }
  return least;
}

Shape Shape::disc(double radius) {
  Shape shape;
  shape.reach_ = radius;
  return shape;
}

Shape Shape::polygon(Polygon outline) {
  Shape shape;
  Polygonal data;
  for (std::size_t at = 0; at < outline.size(); ++at) {
    shape.reach_ = std::max(shape.reach_, norm(outline[at]));
    data.half_width = std::max(data.half_width, std::abs(outline[at].y));
    data.core = std::min(data.core, distance(Point{}, edge_of(outline, at)));
  }
  if (!encloses(outline, {})) data.core = 0;
  for (const Polygon& piece : convex_pieces(outline, kMaxPieceCorners))
    data.pieces.push_back(Convex::hull(piece));
  data.outline = std::move(outline);
  shape.polygon_ = std::make_shared<const Polygonal>(std::move(data));
  return shape;
}

const Polygon& Shape::outline() const {
  static const Polygon kNone;
  return is_disc() ? kNone : polygon_->outline;
}

double Shape::core() const { return is_disc() ? reach_ : polygon_->core; }
double Shape::half_width() const { return is_disc() ? reach_ : polygon_->half_width; }
std::size_t Shape::pieces() const { return is_disc() ? 1 : polygon_->pieces.size(); }

Convex Shape::piece(std::size_t index, const Pose& pose) const {
  return is_disc() ? Convex(pose.position, reach_) : polygon_->pieces[index].placed(pose);
}

Region Shape::at(const Pose& pose) const {
  Region region;
  region.reserve(pieces());
  for (std::size_t index = 0; index < pieces(); ++index) region.push_back(piece(index, pose));
  return region;
}

Convex Shape::swept_piece(std::size_t index, const Pose& from, const Pose& to) const {
  if (is_disc()) return Convex(Segment{from.position, to.position}, reach_);
  // A turning corner leaves the chord between its two places by no more than this.
  const double turn = turn_between(from.heading, to.heading);
  return Convex::hull(piece(index, from), piece(index, to)).grown(reach_ * turn * turn / 8);
}

double gap(const Shape& a, const Pose& at_a, const Shape& b, const Pose& at_b) {
  if (a.is_disc() && b.is_disc()) return distance(at_a.position, at_b.position) - a.reach() - b.reach();
  return gap(a.at(at_a), b.at(at_b));
}

std::optional<double> collision(const Step& a, const Step& b) {
  const Segment apart{a.from.position - b.from.position, a.to.position - b.to.position};
  if (distance(Point{}, apart) >= a.shape.reach() + b.shape.reach() - kCollisionDepth) return std::nullopt;
  if (a.shape.is_disc() && b.shape.is_disc()) return apart.share_nearest({});
  return first_collision(distance(apart.from, apart.to) + a.swing() + b.swing(), [&](double moment) {
    return gap(a.shape, between(a.from, a.to, moment), b.shape, between(b.from, b.to, moment));
  });
}

}  // namespace fleetpact
