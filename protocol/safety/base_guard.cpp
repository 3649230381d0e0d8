#include "protocol/safety/base_guard.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace fleetpact {
namespace {

constexpr double kSameLength = 1e-7;
/// Ticks for which a claim waits for answers, before it takes what it can have without them.
constexpr std::int64_t kPatience = 5;

/// A line of one point is one stretch.
Segment stretch_of(const Path& line, std::size_t at) {
  const std::vector<Pose>& poses = line.poses();
  return {poses[at].position, poses[std::min(at + 1, poses.size() - 1)].position};
}

/// How much of `line` stays `apart` from `obstacle`.
double length_clear_of(const Path& line, const Segment& obstacle, double apart) {
  const auto is_clear = [&](const Segment& part) { return gap(Convex(part), Convex(obstacle)) >= apart; };
  for (std::size_t at = 0; at + 1 < line.poses().size(); ++at) {
    const Segment stretch = stretch_of(line, at);
    if (is_clear(stretch)) continue;
    double share = 0;
    constexpr int kHalvings = 16;
    for (int halvings = 1; halvings <= kHalvings; ++halvings) {
      const double bolder = share + std::ldexp(1, -halvings);
      if (is_clear({stretch.from, between(stretch.from, stretch.to, bolder)})) share = bolder;
    }
    return std::lerp(line.arcs()[at], line.arcs()[at + 1], share);
  }
  return line.length();
}

/// The same, but a line that starts too near, as that of a stray may, need only come no nearer.
double length_no_nearer(const Path& line, const Path& obstacle, double apart) {
  double length = line.length();
  for (std::size_t at = 0; at < obstacle.poses().size(); ++at) {
    const Segment stretch = stretch_of(obstacle, at);
    const double now = distance(line.poses().front().position, stretch);
    length = std::min(length, length_clear_of(line, stretch, std::min(apart, now - kSameLength)));
  }
  return length;
}

/// Another robot may yet take any part of its bound, so it is not enough to come no nearer to one that is too
/// near already, unless that is a single place.
double length_outside_of(const Path& line, const BaseGuard::Bound& bound, double width) {
  const double apart = width + bound.width;
  if (bound.line.size() == 1) {
    const Point place = bound.line.front();
    const double now = distance(line.poses().front().position, place);
    return length_clear_of(line, {place, place}, bound.is_exact ? std::min(apart, now - kSameLength) : apart);
  }
  double length = line.length();
  for (std::size_t at = 1; at < bound.line.size(); ++at)
    length = std::min(length, length_clear_of(line, {bound.line[at - 1], bound.line[at]}, apart));
  return length;
}

bool is_sound(const BaseGuard::Ask& ask) {
  const auto is_finite = [](Point point) { return std::isfinite(norm(point)); };
  return !ask.line.empty() && ask.width > 0 && std::ranges::all_of(ask.line, is_finite);
}

}  // namespace

Path line_through(const std::vector<Point>& points) {
  std::vector<Pose> poses;
  poses.reserve(points.size());
  for (const Point point : points) poses.push_back({point});
  return {poses, 0};
}

std::vector<Point> points_of(const Path& line) {
  std::vector<Point> points;
  points.reserve(line.poses().size());
  for (const Pose& pose : line.poses()) points.push_back(pose.position);
  return points;
}

double shared_length(const Path& line, const Path& way, double length, double tolerance) {
  length = std::min(length, line.length());
  std::vector<double> corners = line.arcs();
  corners.insert(corners.end(), way.arcs().begin(), way.arcs().end());
  std::ranges::sort(corners);
  double shared = 0;
  for (const double corner : corners) {
    const double arc = std::min(corner, length);
    if (distance(way.pose_at(arc).position, line.pose_at(arc).position) > tolerance) break;
    shared = arc;
  }
  return shared;
}

void BaseGuard::open(Tick tick, Point place, std::vector<Neighbour> neighbours) {
  assert(tick >= tick_);
  assert(std::ranges::count(neighbours, self_, &Neighbour::id) == 0);
  tick_ = tick;
  place_ = place;
  neighbours_ = std::move(neighbours);
}

std::optional<RobotId> BaseGuard::intruder_on(const Path& line) const {
  for (const Neighbour& other : neighbours_) {
    // Half of its own slack is spared, or an error that is within bounds could look like an intrusion.
    const double apart = margins_.outline + (margins_.slack / 2) + other.margins.outline;
    if (length_no_nearer(line, line_through({other.place}), apart) < line.length()) return other.id;
  }
  return std::nullopt;
}

void BaseGuard::claim(Path line) {
  // Neighbours take it that the robot holds nothing beyond its sphere.
  assert(line.length() <= margins_.longest_base + margins_.stride);
  ++serial_;
  claim_ = {std::move(line), tick_};
}

void BaseGuard::cut_claim(double length) {
  assert(claim_ && length >= 0);
  if (length < claim_->line.length()) claim_->line = claim_->line.slice(0, length);
}

void BaseGuard::keep_to(const Path& way, double length) {
  if (!claim_) return;
  cut_claim(shared_length(claim_->line, way, length, kSameLength));
}

double BaseGuard::length_outside(const Neighbour& neighbour) const {
  if (neighbour.is_abandoned) return claim_->line.length();
  if (neighbour.bound) return length_outside_of(claim_->line, *neighbour.bound, margins_.width());
  return length_clear_of(claim_->line, {neighbour.place, neighbour.place},
                         margins_.width() + neighbour.margins.sphere());
}

std::vector<RobotId> BaseGuard::awaited() const {
  std::vector<RobotId> robots;
  for (const Neighbour& other : neighbours_) {
    if (!claim_->consents.contains(other.id) && length_outside(other) < claim_->line.length())
      robots.push_back(other.id);
  }
  return robots;
}

std::optional<BaseGuard::Ask> BaseGuard::ask() const {
  if (!claim_) return std::nullopt;
  std::vector<RobotId> robots = awaited();
  if (robots.empty()) return std::nullopt;
  return Ask{serial_, margins_.width(), points_of(claim_->line), std::move(robots)};
}

std::optional<BaseGuard::Outcome> BaseGuard::settle() {
  if (!claim_ || (tick_ - claim_->made < kPatience && !awaited().empty())) return std::nullopt;
  const Path& line = claim_->line;
  Outcome outcome{line.length()};
  for (const Neighbour& other : neighbours_) {
    const auto consent = claim_->consents.find(other.id);
    const double allowed = std::min(
        consent == claim_->consents.end() ? length_outside(other) : consent->second,
        length_no_nearer(line, line_through({other.place}), margins_.width() + other.margins.outline));
    if (allowed + kSameLength >= line.length() && other.id != claim_->yielded_to) continue;
    outcome.length = std::min(outcome.length, allowed);
    outcome.objectors.push_back(other.id);
  }
  // Silence is no consent: what it takes stays out of the sphere of each neighbour that has not answered.
  assert(outcome.length <= line.length());
  assert(std::ranges::all_of(neighbours_, [&](const Neighbour& other) {
    return claim_->consents.contains(other.id) || outcome.length <= length_outside(other) + kSameLength;
  }));
  claim_.reset();
  return outcome;
}

std::optional<BaseGuard::Consent> BaseGuard::answer(RobotId from, Epoch epoch, Tick sent, const Ask& ask) {
  if (sent > tick_ || std::ranges::count(ask.awaiting, self_) == 0 || !is_sound(ask)) return std::nullopt;
  assert(from != self_);
  const Path line = line_through(ask.line);
  const double apart = ask.width + margins_.width();
  double length = base_ ? length_no_nearer(line, *base_, apart)
                        : length_clear_of(line, {place_, place_}, ask.width + margins_.sphere());
  if (claim_) {
    // Even a claim that stands yields the start of the line, which the asker holds. Otherwise the line would
    // count as starting too near, and could run beside the part of the claim that the asker has granted.
    const double left = length_no_nearer(claim_->line, line.slice(0, self_ < from ? 0 : length), apart);
    if (left + kSameLength < claim_->line.length()) claim_->yielded_to = from;
    cut_claim(left);
    if (self_ < from) length = std::min(length, length_no_nearer(line, claim_->line, apart));
  }
  assert(length >= 0 && length <= line.length() + kSameLength);
  return Consent{epoch, ask.serial, length};
}

void BaseGuard::receive(RobotId from, const Consent& consent) {
  if (!claim_ || consent.epoch != epoch_ || consent.serial != serial_) return;
  double& length = claim_->consents[from];
  length = std::max(length, consent.length);
}

}  // namespace fleetpact
