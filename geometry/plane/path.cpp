#include "geometry/plane/path.hpp"

#include <algorithm>
#include <cassert>

namespace fleetpact {
namespace {

/// Poses that differ by less than this, in metres, are one.
constexpr double kSamePlace = 1e-9;
/// The largest corner that a polygon takes without stopping. It then faces at most half of this off its way.
constexpr double kSlightCorner = 0.3;

/// Spreads a slight turn over the ends of the stretches that meet at `corner`.
void ease_round(Point before, Point corner, Point after, double swing, std::vector<Pose>& poses) {
  const double in = heading_of(corner - before);
  const double turn = turn_between(in, heading_of(after - corner));
  const double ease = 2 * swing * std::abs(turn);
  // On a stretch too short to settle in, the heading runs straight from one corner's to the next one's.
  if (2 * ease < distance(before, corner)) poses.push_back({corner + (ease * unit(before - corner)), in});
  poses.push_back({corner, in + (turn / 2)});
  if (2 * ease < distance(corner, after))
    poses.push_back({corner + (ease * unit(after - corner)), in + turn});
}

}  // namespace

Path::Path(const std::vector<Pose>& poses, double swing) : swing_(swing) {
  assert(!poses.empty());
  poses_.push_back(poses.front());
  arcs_.push_back(0);
  for (const Pose& pose : poses) {
    const Pose& last = poses_.back();
    const double arc = std::max(distance(last.position, pose.position),
                                swing * std::abs(turn_between(last.heading, pose.heading)));
    if (arc < kSamePlace || arcs_.back() + arc == arcs_.back()) continue;
    arcs_.push_back(arcs_.back() + arc);
    poses_.push_back(pose);
  }
}

Path Path::through(const Shape& shape, const Pose& start, std::span<const Point> waypoints) {
  std::vector<Point> points{start.position};
  for (const Point p : waypoints) {
    if (distance(p, points.back()) >= kSamePlace) points.push_back(p);
  }
  std::vector<Pose> poses{start};
  for (std::size_t at = 1; at < points.size(); ++at) {
    const double in = heading_of(points[at] - points[at - 1]);
    if (at == 1) poses.push_back({start.position, in});
    const double out = at + 1 < points.size() ? heading_of(points[at + 1] - points[at]) : in;
    if (shape.is_disc() || out == in || std::abs(turn_between(in, out)) > kSlightCorner) {
      poses.insert(poses.end(), {{points[at], in}, {points[at], out}});
    } else {
      ease_round(points[at - 1], points[at], points[at + 1], shape.swing(), poses);
    }
  }
  return {poses, shape.swing()};
}

std::size_t Path::index_at(double s) const {
  return static_cast<std::size_t>(std::upper_bound(arcs_.begin() + 1, arcs_.end(), s) - arcs_.begin()) - 1;
}

Pose Path::pose_at(double s) const { return pose_at(s, index_at(s)); }

Pose Path::pose_at(double s, std::size_t index) const {
  if (s <= arcs_[index] || index + 1 == poses_.size()) return poses_[index];
  const Pose& next = poses_[index + 1];
  const double share = (s - arcs_[index]) / (arcs_[index + 1] - arcs_[index]);
  if (swing_ == 0) return {between(poses_[index].position, next.position, share), next.heading};
  return between(poses_[index], next, share);
}

double Path::nearest(const Pose& pose, double hint) const {
  constexpr double kTie = 1e-7;
  double best = 0;
  double least = apart(pose, poses_.front());
  for (std::size_t at = 0; at + 1 < poses_.size(); ++at) {
    const Pose& from = poses_[at];
    const Pose& to = poses_[at + 1];
    const double turn = turn_between(from.heading, to.heading);
    double share = Segment{from.position, to.position}.share_nearest(pose.position);
    if (swing_ * std::abs(turn) > distance(from.position, to.position)) {
      share = std::clamp(0.5 + (turn_between(from.heading + (turn / 2), pose.heading) / turn), 0.0, 1.0);
    }
    const double s = std::lerp(arcs_[at], arcs_[at + 1], share);
    const double off = apart(pose, between(from, to, share));
    if (off < least - kTie || (off < least + kTie && std::abs(s - hint) < std::abs(best - hint))) {
      best = s;
      least = std::min(least, off);
    }
  }
  return best;
}

std::optional<double> Path::locate(const Pose& pose, double hint) const {
  constexpr double kOnPath = 1e-6;
  const double s = nearest(pose, hint);
  return apart(pose, pose_at(s)) <= kOnPath ? std::optional(s) : std::nullopt;
}

Path Path::slice(double from, double to) const {
  const double low = std::min(from, to);
  const double high = std::max(from, to);
  std::vector<Pose> poses{pose_at(low)};
  for (std::size_t at = index_at(low) + 1; at < poses_.size() && arcs_[at] < high; ++at)
    poses.push_back(poses_[at]);
  poses.push_back(pose_at(high));
  if (to < from) std::ranges::reverse(poses);
  return {poses, swing_};
}

Path Path::then(const Path& next) const {
  std::vector<Pose> poses = poses_;
  poses.insert(poses.end(), next.poses_.begin(), next.poses_.end());
  return {poses, swing_};
}

std::vector<SweptPiece> sweep(const Shape& shape, const Path& path, double longest) {
  std::vector<SweptPiece> swept;
  const auto cover = [&](double from, double to) {
    for (std::size_t piece = 0; piece < shape.pieces(); ++piece) {
      swept.push_back({from, to, shape.swept_piece(piece, path.pose_at(from), path.pose_at(to))});
    }
  };
  if (path.length() == 0) cover(0, 0);
  constexpr double kLongestTurn = 0.09;
  for (std::size_t at = 0; at + 1 < path.poses().size(); ++at) {
    const double from = path.arcs()[at];
    const double to = path.arcs()[at + 1];
    const double turn =
        shape.is_disc() ? 0 : turn_between(path.poses()[at].heading, path.poses()[at + 1].heading);
    const double parts = std::ceil(std::max({1.0, (to - from) / longest, std::abs(turn) / kLongestTurn}));
    for (int part = 0; part < parts; ++part) {
      cover(std::lerp(from, to, part / parts), std::lerp(from, to, (part + 1) / parts));
    }
  }
  return swept;
}

}  // namespace fleetpact
