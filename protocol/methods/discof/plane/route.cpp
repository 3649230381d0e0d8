#include "protocol/methods/discof/plane/route.hpp"

#include <algorithm>

#include "protocol/methods/discof/plane/search.hpp"

namespace fleetpact::discof::plane {
namespace {

// What it costs to drive a pitch through another robot, in pitches.
constexpr double kFollowing = 0.1;
constexpr double kCrossing = 0.8;
constexpr double kOncoming = 3;
constexpr double kIdle = 1.5;
constexpr double kImmovable = 4;
/// The most for a robot that waits, or that would lose its time on its goal.
constexpr double kLongStanding = 10;
/// For each radian.
constexpr double kTurning = 0.15;
constexpr std::int64_t kRouteBudget = 1500;

/// Where another robot is expected in the next seconds.
class Track {
 public:
  Track(const Network& network, const Intent& mine, const Intent& other)
      : other_(&other), apart_(1.1 * network.apart(mine.reach, other.reach)), stays_(!other.goal) {
    const double stood = network.seconds(other.stood);
    const bool is_stalled = !other.can_move && (!other.goal || other.stood > 0);
    add(other.here.at, 0);
    for (const Passage& passage : other.passages) drive_to(passage.to.at);
    if (other.passages.empty() && other.is_under_way()) add(other.here.at, std::min(stood, 3.0));
    if (!is_stalled) std::ranges::for_each(other.forecast.corners, [&](Point corner) { drive_to(corner); });
    stays_ = stays_ || is_stalled || other.is_goal({places_.back().second});
    const bool minds_time = other.holds_goal || other.is_under_way();
    standing_ =
        is_stalled ? kImmovable
                   : std::min(kLongStanding, kIdle + (minds_time ? stood * mine.speed / network.pitch() : 0));
    bounds_ = bounds_.grown(apart_ + (2 * network.pitch()));
  }

  const Intent& robot() const { return *other_; }

  /// For a passage that is driven between two times.
  double toll(const Passage& passage, double begins, double ends, bool& is_oncoming) const {
    if (!bounds_.contains(passage.to.at) || (!stays_ && begins > places_.back().first)) return 0;
    const Segment other{place_at(begins), place_at(ends)};
    const double depth =
        1 - (distance(Point{}, {passage.from.at - other.from, passage.to.at - other.to}) / apart_);
    if (depth <= 0) return 0;
    double price = standing_;
    if (other.from != other.to) {
      const double alike = dot(unit(passage.to.at - passage.from.at), unit(other.to - other.from));
      is_oncoming = alike < -0.6;
      price = is_oncoming ? kOncoming : (alike > 0.8 ? kFollowing : kCrossing);
    }
    return price * (0.3 + depth) * passage.length();
  }

 private:
  void add(Point place, double time) {
    places_.emplace_back(time, place);
    bounds_.add(place);
  }
  void drive_to(Point place) {
    add(place, places_.back().first + (distance(place, places_.back().second) / other_->speed));
  }
  Point place_at(double time) const {
    const auto next = std::ranges::upper_bound(places_, time, {}, &std::pair<double, Point>::first);
    if (next == places_.end()) return places_.back().second;
    const auto& [then, from] = *(next - 1);
    return between(from, next->second, (time - then) / (next->first - then));
  }

  const Intent* other_;
  double apart_;
  bool stays_;  ///< At the end of the track.
  double standing_ = 0;
  std::vector<std::pair<double, Point>> places_;
  Box bounds_;
};

/// A body with `accel` all but stops at any corner. On lanes it has little choice of those.
double turning_toll(const Network& network, const Intent& mine, Point before, Point after) {
  constexpr double kSharp = 0.15;
  const double turn = before == Point{} ? 0 : distance(before, after);
  const double braking = network.has_lanes() ? 0 : std::min(mine.braking, 2 * network.pitch());
  return (kTurning * network.pitch() * turn) + (braking * std::min(1.0, turn / kSharp));
}

/// With sensors that err, the guard lets a body that is very near another move only well away from it.
bool grazes(const Network& network, const Intent& mine, const Passage& passage, const Intent& other) {
  const Point away = passage.from.at - other.head().at;
  return other.is_sensed && norm(away) < 0.98 * network.apart(mine.reach, other.reach) &&
         dot(unit(away), unit(passage.to.at - passage.from.at)) < 0.5;
}

}  // namespace

Route find_route(const Network& network, const Intent& mine, const CostField& field, View others,
                 double caution) {
  std::vector<Track> tracks;
  tracks.reserve(others.size());
  for (const Intent* other : others) tracks.emplace_back(network, mine, *other);
  const double held = length_of(mine.passages);
  const Intent* oncoming = nullptr;
  const auto toll = [&](const Passage& passage, const Approach& approach) {
    const double begins = (held + approach.metres) / mine.speed;
    const double ends = begins + (passage.length() / mine.speed);
    double metres = turning_toll(network, mine, approach.direction, unit(passage.to.at - passage.from.at));
    for (const Track& track : tracks) {
      bool is_oncoming = false;
      metres += caution * track.toll(passage, begins, ends, is_oncoming);
      if (is_oncoming && oncoming == nullptr) oncoming = &track.robot();
      if (approach.metres == 0 && network.setting().sensor_error > 0 &&
          grazes(network, mine, passage, track.robot()))
        metres += kLongStanding * network.pitch();
    }
    return metres;
  };
  const double beyond =
      field.from(mine.head()) - std::max(network.options().horizon * network.pitch(), mine.lookahead);
  const auto is_end = [&](const Spot& spot) {
    return mine.is_goal(spot) || (field.from(spot) <= beyond && network.may_stop(spot));
  };
  Search search{network, mine.reach, &field, 1.02, toll, is_end};
  const Point heading = mine.passages.empty() ? Point{} : unit(mine.head().at - mine.passages.back().from.at);
  std::int64_t budget = kRouteBudget;
  Route route{search.run(mine.head(), heading, budget)};
  if (route.passages.empty()) {
    search.toll = [](const Passage&, const Approach&) { return 0.0; };
    budget = std::ssize(network.graph().edges()) + 2;
    route.passages = search.run(mine.head(), heading, budget);
  }
  oncoming = nullptr;
  Approach approach;
  for (const Passage& passage : route.passages) {
    toll(passage, approach);
    approach.metres += passage.length();
  }
  route.oncoming = oncoming;
  return route;
}

std::vector<Point> corners_of(std::span<const Passage> passages) {
  std::vector<Point> corners;
  for (std::size_t at = 0; at < passages.size(); ++at) {
    const Point corner = passages[at].to.at;
    const Point before = corners.empty() ? passages.front().from.at : corners.back();
    if (at + 1 == passages.size() || distance(corner, Segment{before, passages[at + 1].to.at}) > 1e-3)
      corners.push_back(corner);
  }
  return corners;
}

}  // namespace fleetpact::discof::plane
