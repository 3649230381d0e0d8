#include "geometry/plane/planner/smooth.hpp"

#include <algorithm>
#include <span>

namespace fleetpact::planner {
namespace {

/// Corners between which the body can always drive and at which it can always turn, as they get fewer.
class Thread {
 public:
  Thread(const RoughWay& way, const FreeSpace& space)
      : space_(space), first_heading_(way.exit.heading), corners_(way.corners) {
    for (std::size_t at = 0; at + 1 < corners_.size(); ++at) {
      double margin = space.comfort();
      while (margin > 0 && !keeps(at, {corners_[at], corners_[at + 1]}, at + 1, margin)) {
        margin = margin > space.comfort() / 16 ? margin / 2 : kTouching;
      }
      margins_.push_back(margin);
    }
  }

  /// From each corner, goes straight to one as far on as it can.
  void skip_corners() {
    for (std::size_t from = 0; from + 2 < corners_.size(); ++from) {
      std::size_t to = from + 1;
      for (std::size_t leap = 1; leap > 0;) {
        const std::size_t next = std::min(to + leap, corners_.size() - 1);
        const bool gained = next > to && can_join(from, next);
        if (gained) to = next;
        leap = gained ? leap * 2 : leap / 2;
      }
      margins_[from] = margin_between(from, to);
      erase(corners_, from + 1, to);
      erase(margins_, from + 1, to);
    }
  }

  /// Slides each corner along one of its drives and then the other, until it is caught on something.
  void slide_corners() {
    constexpr int kHalvings = 6;
    for (std::size_t at = 1; at + 1 < corners_.size(); ++at) {
      for (const std::size_t towards : {at - 1, at + 1}) {
        Point stride = corners_[towards] - corners_[at];
        for (int halvings = 0; halvings < kHalvings; ++halvings) {
          stride = stride / 2;
          if (can_move(at, corners_[at] + stride)) corners_[at] = corners_[at] + stride;
        }
      }
    }
  }

  const std::vector<Point>& corners() const { return corners_; }

  std::vector<Point> rounded() const {
    std::vector<Point> points;
    for (std::size_t at = 1; at + 1 < corners_.size(); ++at) {
      for (const Point p : widest_arc(at)) points.push_back(p);
    }
    points.push_back(corners_.back());
    return points;
  }

 private:
  static void erase(auto& items, std::size_t from, std::size_t to) {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(from),
                items.begin() + static_cast<std::ptrdiff_t>(to));
  }

  double margin_between(std::size_t from, std::size_t to) const {
    return std::ranges::min(std::span(margins_).subspan(from, to - from));
  }
  bool keeps(std::size_t from, const Segment& drive, std::size_t to, double margin) const {
    return keeps_margin(space_, drive, margin, from == 0, to + 1 == corners_.size());
  }
  bool can_leave(std::size_t at, Point towards) const {
    const double before = at == 0 ? first_heading_ : heading_of(corners_[at] - corners_[at - 1]);
    return space_.can_turn(corners_[at], before, heading_of(towards - corners_[at]));
  }
  bool can_arrive(Point from, std::size_t at) const {
    return at + 1 == corners_.size() || space_.can_turn(corners_[at], heading_of(corners_[at] - from),
                                                        heading_of(corners_[at + 1] - corners_[at]));
  }
  bool can_join(std::size_t from, std::size_t to) const {
    return keeps(from, {corners_[from], corners_[to]}, to, margin_between(from, to)) &&
           can_leave(from, corners_[to]) && can_arrive(corners_[from], to);
  }
  bool can_move(std::size_t at, Point to) const {
    const Point before = corners_[at - 1];
    const Point after = corners_[at + 1];
    return keeps(at - 1, {before, to}, at, margins_[at - 1]) &&
           keeps(at, {to, after}, at + 1, margins_[at]) && can_leave(at - 1, to) &&
           space_.can_turn(to, heading_of(to - before), heading_of(after - to)) && can_arrive(to, at + 1);
  }

  /// An arc may use half of the margin, and half of a drive that it shares with another arc.
  std::vector<Point> widest_arc(std::size_t at) const {
    const Point corner = corners_[at];
    const Point in = corner - corners_[at - 1];
    const Point out = corners_[at + 1] - corner;
    const double turn = turn_between(heading_of(in), heading_of(out));
    const double margin = std::max(0.0, margin_between(at - 1, at + 1) / 2);
    constexpr double kShare = 0.499;
    constexpr double kNarrower = 0.7;
    double tangent =
        std::min(norm(in) * (at == 1 ? 2 : 1), norm(out) * (at + 2 == corners_.size() ? 2 : 1)) * kShare;
    while (std::abs(turn) > kFinestTurn && tangent > space_.comfort() / 4) {
      const Pose first{corner - (tangent * unit(in)), heading_of(in)};
      std::vector<Point> points = arc(first, tangent / std::tan(turn / 2), turn, margin);
      if (!points.empty()) return points;
      tangent *= kNarrower;
    }
    return {corner};
  }

  /// Empty if it does not fit. A body with `accel` slows for every kink, so the kinks are slight.
  std::vector<Point> arc(const Pose& first, double signed_radius, double turn, double margin) const {
    const auto pose_at = [&](double share) {
      const double angle = share * turn;
      return Pose{to_world(first, signed_radius * Point{std::sin(angle), 1 - std::cos(angle)}),
                  first.heading + angle};
    };
    if (!space_.fits(pose_at(0.5), pose_at(0.5), margin)) return {};
    const double chords =
        std::ceil(std::abs(turn) * std::clamp(std::abs(signed_radius) / (2 * space_.comfort()),
                                              1 / kCoarsestTurn, 1 / kFinestTurn));
    std::vector<Point> points{first.position};
    for (int chord = 0; chord < chords; ++chord) {
      const Pose to = pose_at((chord + 1) / chords);
      if (!space_.fits(pose_at(chord / chords), to, margin)) return {};
      points.push_back(to.position);
    }
    return points;
  }

  static constexpr double kFinestTurn = 0.02;
  static constexpr double kCoarsestTurn = 0.1;

  const FreeSpace& space_;
  double first_heading_;
  std::vector<Point> corners_;
  std::vector<double> margins_;  ///< Of the drive from each corner.
};

Path with_turns_on_the_spot(const Pose& start, std::span<const Point> corners, double swing) {
  std::vector<Pose> poses{start};
  for (std::size_t at = 1; at < corners.size(); ++at) {
    const double heading = heading_of(corners[at] - corners[at - 1]);
    poses.insert(poses.end(), {{corners[at - 1], heading}, {corners[at], heading}});
  }
  return {poses, swing};
}

}  // namespace

bool keeps_margin(const FreeSpace& space, Segment drive, double margin, bool from_start, bool to_goal) {
  if (from_start || to_goal) {
    if (!space.can_drive(drive.from, drive.to, kTouching)) return false;
    const double share = 2 * space.shape().reach() / distance(drive.from, drive.to);
    const double first = from_start ? share : 0;
    const double last = to_goal ? 1 - share : 1;
    if (first >= last) return true;
    drive = {between(drive.from, drive.to, first), between(drive.from, drive.to, last)};
  }
  return space.can_drive(drive.from, drive.to, margin);
}

Path smooth(const RoughWay& way, const FreeSpace& space) {
  Thread thread(way, space);
  thread.skip_corners();
  for (int pass = 0; pass < 2; ++pass) {
    thread.slide_corners();
    thread.skip_corners();
  }
  // A polygon eases round slight corners, which sweeps a little more than was checked.
  Path path = Path::through(space.shape(), way.exit, thread.rounded());
  if (space.shape().is_disc() || space.fits(path)) return path;
  return with_turns_on_the_spot(way.exit, thread.corners(), space.shape().swing());
}

}  // namespace fleetpact::planner
