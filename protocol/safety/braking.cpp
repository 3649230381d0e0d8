#include "protocol/safety/braking.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace fleetpact {
namespace {

// A wider or longer wedge lets a body take curves faster, and makes it slow down sooner beside others.
/// Half the width of the wedge for each metre of its length.
constexpr double kSpread = 0.2;
/// In a curve, part of the acceleration goes into turning, so braking takes longer.
constexpr double kStretch = 1.2;
/// How far a polygon may turn, in radians, while it brakes from its top speed.
constexpr double kTurn = 0.35;
constexpr double kRounding = 1e-9;

Point at_most(Point vector, double length) {
  const double own = norm(vector);
  return own <= length ? vector : (length / own) * vector;
}

}  // namespace

Dynamics::Dynamics(const Body& body, double tick_seconds)
    : shape_(body.shape()),
      tick_seconds_(tick_seconds),
      longest_move_(body.speed * tick_seconds),
      sharpest_change_(body.accel.value_or(kInfinity) * tick_seconds * tick_seconds) {
  assert(tick_seconds > 0 && body.speed > 0 && body.accel.value_or(1) > 0);
}

Point Dynamics::limited(Point wish, Point last) const {
  const Point slow_enough = at_most(wish, longest_move_);
  if (distance(slow_enough, last) <= sharpest_change_) return slow_enough;
  return last + at_most(slow_enough - last, sharpest_change_);
}

double Dynamics::braking_distance(double move) const {
  if (move <= sharpest_change_) return 0;
  const double moves = std::floor(move / sharpest_change_);
  return moves * (move - (sharpest_change_ * (moves + 1) / 2));
}

std::size_t Dynamics::most_braking_moves() const {
  if (sharpest_change_ == kInfinity) return 0;
  return static_cast<std::size_t>(std::ceil((longest_move_ / sharpest_change_) - kRounding)) + 1;
}

double Dynamics::envelope_length(double move) const {
  if (move <= sharpest_change_) return 0;
  const double straight = braking_distance(move);
  const double length = (kStretch * straight) + (move - sharpest_change_);
  // A body that has lost its path brakes in a straight line, and that has to fit too.
  assert(sharpest_change_ == 0 || length >= straight);
  return length;
}

double Dynamics::wedge_turn(double move) const {
  return move <= sharpest_change_ + kRounding ? 0 : kTurn * move / longest_move_;
}

Convex Dynamics::envelope(std::size_t piece, const Pose& pose, Point move) const {
  assert(piece < shape_.pieces());
  const Convex body = shape_.piece(piece, pose);
  assert(body.corners().size() <= Shape::kMaxPieceCorners);
  const double length = envelope_length(norm(move));
  if (length <= kRounding) return body;
  const Point ahead = length * unit(move);
  std::array<Point, 3 * Shape::kMaxPieceCorners> points;
  std::size_t count = 0;
  for (const Point shift : {Point{}, turned({1, kSpread}, ahead), turned({1, -kSpread}, ahead)}) {
    for (const Point corner : body.corners()) points[count++] = corner + shift;
  }
  const Convex wedge =
      Convex::hull(std::span(points).first(count), body.radius() + (shape_.swing() * wedge_turn(norm(move))));
  // It holds the body both here and where it would stop.
  const Point forward = unit(move);
  assert(wedge.support(-forward) >= body.support(-forward) - kTouchDepth);
  assert(wedge.support(forward) >= body.support(forward) + braking_distance(norm(move)) - kTouchDepth);
  return wedge;
}

Region Dynamics::envelope(const Pose& pose, Point move) const {
  Region region;
  for (std::size_t piece = 0; piece < shape_.pieces(); ++piece) region.push_back(envelope(piece, pose, move));
  return region;
}

bool Dynamics::brakes_within_envelope(const Pose& from, std::span<const Pose> poses) const {
  if (poses.size() > most_braking_moves() + 1) return false;
  for (std::size_t at = 0; at < poses.size(); ++at) {
    const Pose& here = poses[at];
    const Point move = here.position - (at == 0 ? from : poses[at - 1]).position;
    const Point forward = unit(move);
    const double length = envelope_length(norm(move)) + kRounding;
    const double turn = shape_.is_disc() ? kInfinity : wedge_turn(norm(move)) + kRounding;
    for (const Pose& later : poses.subspan(at + 1)) {
      const Point shift = later.position - here.position;
      const double ahead = dot(forward, shift);
      if (ahead > length || std::abs(cross(forward, shift)) > (kSpread * ahead) + kRounding ||
          std::abs(turn_between(here.heading, later.heading)) > turn) {
        return false;
      }
    }
  }
  return true;
}

double Dynamics::horizon() const {
  return longest_move_ + norm(envelope_length(longest_move_) * Point{1, kSpread}) + shape_.reach() +
         (shape_.swing() * wedge_turn(longest_move_));
}

}  // namespace fleetpact
