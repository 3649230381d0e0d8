#include "protocol/methods/precedence/keep_right.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "protocol/methods/precedence/course.hpp"

namespace fleetpact::precedence {
namespace {

/// Metres sideways for each metre ahead.
constexpr double kSteepestShift = 0.5;
/// A change of offset is spread over so many samples on either side, as a body with `accel` slows for a kink.
constexpr std::size_t kEasing = 2;
constexpr std::size_t kFewestSamples = 16;
constexpr std::size_t kMostSamples = 2048;

/// Of unit length, from the direction over `span` before and after `s`, so that it does not jump at a corner.
Point right_at(const Path& line, double s, double span) {
  const Point ahead = line.pose_at(s + span).position - line.pose_at(s - span).position;
  return ahead == Point{} ? Point{} : -left_of(unit(ahead));
}

/// Replaces each value with what `fold` makes of those within kEasing of it.
std::vector<double> filtered(const std::vector<double>& values, const auto& fold) {
  std::vector<double> result;
  for (std::size_t at = 0; at < values.size(); ++at) {
    const std::size_t first = at - std::min(at, kEasing);
    result.push_back(
        fold(std::span(values).subspan(first, std::min(values.size(), at + kEasing + 1) - first)));
  }
  return result;
}

/// Offsets that change gently, from 0 at both ends, and are nowhere more than `room`.
std::vector<double> eased(std::vector<double> room, double step) {
  room.front() = room.back() = 0;
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t at = 1; at < room.size(); ++at)
      room[at] = std::min(room[at], room[at - 1] + (kSteepestShift * step));
    std::ranges::reverse(room);
  }
  const auto least = [](std::span<const double> some) { return std::ranges::min(some); };
  const auto mean = [](std::span<const double> some) {
    return std::accumulate(some.begin(), some.end(), 0.0) / static_cast<double>(some.size());
  };
  return filtered(filtered(room, least), mean);
}

/// Leaves out the points in the middle of a straight, which would only lengthen the robot's messages.
void add_corner(std::vector<Point>& corners, Point next) {
  constexpr double kStraight = 1e-6;
  const std::size_t count = corners.size();
  if (count >= 2 &&
      distance(unit(corners[count - 1] - corners[count - 2]), unit(next - corners.back())) < kStraight)
    corners.pop_back();
  corners.push_back(next);
}

/// A path as a row of evenly spaced samples, and the free space beside each.
class Corridor {
 public:
  Corridor(const Path& path, const PlanRequest& request, const Setting& setting)
      : line_(path.poses(), 0),
        request_(request),
        floor_(*setting.map.plane),
        samples_(std::min(kMostSamples, static_cast<std::size_t>(line_.length() / request.shape.reach()))),
        step_(line_.length() / static_cast<double>(std::max<std::size_t>(1, samples_))),
        lane_((2 * kComfort * request.shape.half_width()) + least_clearance(setting)) {}

  bool is_short() const { return samples_ < kFewestSamples; }

  /// The places between walls where two such bodies cannot pass each other: the first of each such stretch.
  std::vector<Pose> narrows() const {
    std::vector<Pose> places;
    bool was_narrow = true;
    for (std::size_t at = kEasing; at + kEasing <= samples_; ++at) {
      const double right = room(at, lane_, {});
      const bool is_narrow = right < lane_ && right - room(at, -lane_, {}) < kNarrow * lane_;
      if (is_narrow && !was_narrow)
        places.push_back({shifted(arc(at), 0), heading_of(left_of(right_at(line_, arc(at), step_)))});
      was_narrow = is_narrow;
    }
    return places;
  }

  /// The corners of the path in its right lane.
  std::vector<Point> right_lane() const {
    std::vector<double> offsets;
    for (std::size_t at = 0; at <= samples_; ++at) offsets.push_back(room(at, lane_, request_.avoid));
    offsets = eased(std::move(offsets), step_);
    // The planner's own points are moved too, lest a corner that it hugs be cut.
    const std::vector<double>& arcs = line_.arcs();
    std::vector<Point> corners{line_.poses().front().position};
    for (std::size_t at = 1; at <= samples_; ++at) {
      const double from = arc(at - 1);
      for (std::size_t own = line_.index_at(from) + 1; own < arcs.size() && arcs[own] < arc(at); ++own)
        add_corner(corners,
                   shifted(arcs[own], std::lerp(offsets[at - 1], offsets[at], (arcs[own] - from) / step_)));
      add_corner(corners, shifted(arc(at), offsets[at]));
    }
    return corners;
  }

 private:
  static constexpr double kComfort = 1.2;
  static constexpr double kNarrow = 0.6;  ///< In lanes. The room is measured in coarse steps, and too small.

  double arc(std::size_t at) const {
    return at == samples_ ? line_.length() : static_cast<double>(at) * step_;
  }
  Point shifted(double s, double offset) const {
    return line_.pose_at(s).position + (offset * right_at(line_, s, kEasing * step_));
  }
  /// How much of `offset` to the right is free at a sample.
  double room(std::size_t at, double offset, std::span<const Convex> avoid) const {
    constexpr int kParts = 6;
    for (int part = 0; part < kParts; ++part) {
      const Convex body(shifted(arc(at), offset * (part + 1) / kParts), kComfort * request_.shape.reach());
      if (floor_.clearance(body, step_) < 0 || gap(std::span(&body, 1), avoid) < 0)
        return offset * part / kParts;
    }
    return offset;
  }

  Path line_;
  const PlanRequest& request_;
  const FloorPlan& floor_;
  std::size_t samples_;
  double step_;
  double lane_;
};

/// Where a gap takes one robot at a time, it goes round whatever is on its right, if that is not far.
/// Oncoming robots then have the gap to themselves.
Path round_narrows(Path path, PlanRequest request, const Setting& setting) {
  constexpr std::size_t kMostPlans = 3;
  constexpr double kLongestDetour = 8;  // In the body's widths.
  constexpr std::int64_t kEffort = 100'000;
  std::vector<Pose> narrows = Corridor(path, request, setting).narrows();
  narrows.resize(std::min(narrows.size(), kMostPlans));
  const double width = 2 * request.shape.half_width();
  Region avoid(request.avoid.begin(), request.avoid.end());
  request.effort = kEffort;
  for (const Pose& narrow : narrows) {
    avoid.emplace_back(narrow.position, width / 2);
    request.avoid = avoid;
    Plan plan = setting.planner->plan(request);
    const auto is_on_the_right = [&] {
      const Point beside = plan.path.pose_at(plan.path.nearest(narrow)).position;
      return cross(direction_of(narrow.heading), beside - narrow.position) < 0;
    };
    if (plan.found() && plan.path.length() <= path.length() + (kLongestDetour * width) && is_on_the_right()) {
      path = std::move(plan.path);
    } else {
      avoid.pop_back();
    }
  }
  return path;
}

}  // namespace

Path keep_right(const Path& planned, const PlanRequest& request, const Setting& setting) {
  if (Corridor(planned, request, setting).is_short()) return planned;
  Path path = round_narrows(planned, request, setting);
  Path moved = Path::through(request.shape, request.start, Corridor(path, request, setting).right_lane());
  return setting.map.plane->first_blocked(request.shape, moved.poses()) ? path : moved;
}

}  // namespace fleetpact::precedence
