#include "protocol/methods/discof/plane/decide.hpp"

#include <algorithm>
#include <list>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/plane/make_way.hpp"
#include "protocol/methods/discof/plane/route.hpp"

namespace fleetpact::discof::plane {
namespace {

// The seconds for which a robot stands before it acts.
constexpr double kForTheSenior = 0.6;
constexpr double kInAQueue = 4;
constexpr double kOutsideALane = 20;
constexpr int kLongestQueue = 32;

/// If its chain runs into this robot's head. To count on the rest would break this robot's chain in turn.
std::optional<Intent> as_it_will_be_cut(const Network& network, const Intent& mine, const Intent& other) {
  const Turn arrives = mine.passages.empty() ? 0 : mine.passages.back().turn;
  const auto broken = std::ranges::find_if(other.passages, [&](const Passage& passage) {
    return passage.turn > arrives && network.runs_into(passage, other.reach, mine.head(), mine.reach);
  });
  if (broken == other.passages.end()) return std::nullopt;
  Intent shorter = other;
  shorter.passages.assign(other.passages.begin(), broken);
  shorter.can_move = false;
  return shorter;
}

class Decider {
 public:
  Decider(const Network& network, const Intent& mine, const Navigator& navigator, View others, Tick now,
          std::int64_t lag)
      : network_(network),
        mine_(mine),
        field_(navigator.field()),
        others_(others),
        now_(now),
        lag_(lag),
        route_(find_route(network, mine, field_, others, navigator.caution())) {}

  Decision run() {
    take_what_is_free();
    wait_before_side_lane();
    const Intent* rival = nullptr;
    if (const Intent* oncoming = route_.oncoming; oncoming != nullptr && is_on_my_route(*oncoming)) {
      if (is_on_its_way(mine_.head(), *oncoming)) {
        rival = oncoming;
      } else if (!has_stood(*oncoming, 1) && !has_stood(mine_, kOutsideALane)) {
        keep_off(*oncoming);
      }
    }
    if (rival != nullptr && is_movable(*rival) && !mine_.outranks(*rival) &&
        !has_stood(mine_, kForTheSenior)) {
      taken_ = 0;
      blocker_ = rival;
      return as_taken();
    }
    if (rival == nullptr && blocker_ != nullptr && has_to_push()) rival = blocker_;
    const std::optional<Manoeuvre> manoeuvre =
        rival != nullptr && is_time_to_try() ? get_past(*rival) : std::nullopt;
    if (!manoeuvre) return as_taken();
    Decision decision;
    TurnCounter turns(now_, mine_, others_);
    for (const auto& [robot, passage] : manoeuvre->moves) advise(decision.advice, robot, passage, turns);
    return decision;
  }

 private:
  bool has_stood(const Intent& robot, double seconds) const {
    return robot.stood >= network_.ticks(seconds) + (2 * lag_);
  }
  bool runs_into(const Passage& passage, const Intent& other) const {
    return other.is_sensed && network_.runs_into(passage, mine_.reach, other.head(), other.reach);
  }
  bool is_on_my_route(const Intent& other) const {
    return std::ranges::any_of(route_.passages,
                               [&](const Passage& passage) { return runs_into(passage, other); });
  }
  bool is_on_its_way(const Spot& spot, const Intent& other) const {
    Point from = other.head().at;
    return std::ranges::any_of(other.forecast.corners, [&](Point corner) {
      return distance(spot.at, {std::exchange(from, corner), corner}) <
             network_.apart(mine_.reach, other.reach);
    });
  }

  /// A stretch on which it may not stop is taken whole, or not at all.
  void take_what_is_free() {
    double wanted = mine_.lookahead - length_of(mine_.passages);
    for (std::size_t at = 0; at < route_.passages.size(); ++at) {
      const Passage& passage = route_.passages[at];
      const auto blocker =
          std::ranges::find_if(others_, [&](const Intent* other) { return runs_into(passage, *other); });
      if (blocker != others_.end()) {
        blocker_ = *blocker;
        return;
      }
      wanted -= passage.length();
      if (!network_.may_stop(passage.to) && !passage.docks) continue;
      taken_ = at + 1;
      if (wanted <= 0) return;
    }
  }

  /// A robot that rests in a two-way lane is moved before this one turns into that from a one-way lane. Once
  /// in, it could only leave again by going on, and would meet the same robot there after a round.
  void wait_before_side_lane() {
    std::optional<std::size_t> last_stop;
    for (std::size_t at = 0; at < route_.passages.size(); ++at) {
      const Passage& passage = route_.passages[at];
      const bool is_one_way = network_.is_one_way(passage);
      const auto body =
          std::ranges::find_if(others_, [&](const Intent* other) { return runs_into(passage, *other); });
      if (body != others_.end()) {
        if (is_one_way || !last_stop || *last_stop > taken_ || (*body)->is_under_way()) return;
        taken_ = *last_stop;
        blocker_ = *body;
        return;
      }
      if (is_one_way && network_.may_stop(passage.from)) last_stop = at;
    }
  }

  /// It stays out of a lane that another robot is coming out of.
  void keep_off(const Intent& oncoming) {
    std::size_t outside = 0;
    for (std::size_t at = 0; at < taken_; ++at) {
      if (is_on_its_way(route_.passages[at].to, oncoming)) {
        taken_ = outside;
        blocker_ = &oncoming;
      } else if (network_.may_stop(route_.passages[at].to)) {
        outside = at + 1;
      }
    }
  }

  int place_behind_stall() const {
    if (blocker_ == nullptr || !blocker_->can_move) return blocker_ == nullptr ? 0 : 1;
    const int ahead = blocker_->is_under_way() ? blocker_->forecast.behind_stall : 0;
    return ahead > 0 && ahead < kLongestQueue ? ahead + 1 : 0;
  }

  /// A robot that is under way is left to go by itself, unless it waits in a ring or for very long.
  bool has_to_push() const {
    if (!blocker_->is_under_way()) return true;
    bool is_senior = true;
    const Intent* ahead = blocker_;
    for (int place = 0; ahead != nullptr && ahead->is_under_way() && place < kLongestQueue; ++place) {
      is_senior = is_senior && mine_.outranks(*ahead);
      if (ahead->forecast.waits_for == mine_.robot) return is_senior || has_stood(mine_, 2 * kForTheSenior);
      ahead = find_in(others_, ahead->forecast.waits_for);
    }
    return place_behind_stall() == 0 && has_stood(mine_, kInAQueue) && has_stood(*blocker_, kInAQueue / 2);
  }

  /// Ever more seldom, and out of step with the others.
  bool is_time_to_try() const {
    const auto period = static_cast<std::uint64_t>(2 + lag_ + (mine_.stood / 8));
    return mine_.stood < 2 || hash_of(network_.setting().seed, mine_.robot, now_.value) % period == 0;
  }

  /// Not one that is just arriving, or in the middle of a manoeuvre.
  bool is_movable(const Intent& other) const {
    const bool arrives = other.is_goal(other.head()) && !other.passages.empty();
    return other.can_move && !arrives && !network_.is_committed(other);
  }

  std::optional<Manoeuvre> push(const Intent& pusher, const CostField& field, const Passages& route,
                                bool may_retreat) const {
    std::vector<const Intent*> movable;
    std::vector<const Intent*> fixed;
    if (&pusher != &mine_) movable.push_back(&mine_);
    for (const Intent* other : others_) {
      if (other == &pusher || !other->is_sensed) continue;
      const bool yields = mine_.outranks(*other) || other->stood > 0 || has_stood(mine_, kForTheSenior);
      (is_movable(*other) && yields ? movable : fixed).push_back(other);
    }
    return make_way(network_, {pusher, field, route, movable, fixed, may_retreat});
  }

  /// The cheapest of pushing it, giving way to it, and drawing it out.
  std::optional<Manoeuvre> get_past(const Intent& rival) const {
    if (!is_movable(rival)) return std::nullopt;
    std::optional<Manoeuvre> best = push(mine_, field_, route_.passages, false);
    const auto consider = [&](std::optional<Manoeuvre> other) {
      if (other && (!best || other->cost < best->cost)) best = std::move(other);
    };
    if (rival.is_under_way() && is_on_its_way(mine_.head(), rival)) {
      std::vector<const Intent*> its_view(others_.begin(), others_.end());
      std::ranges::replace(its_view, &rival, &mine_);
      const std::shared_ptr<const CostField> field = network_.field_for(rival);
      consider(push(rival, *field, find_route(network_, rival, *field, its_view).passages, false));
    }
    constexpr double kCheap = 8;
    if (!best || best->cost > kCheap * network_.pitch()) consider(push(mine_, field_, route_.passages, true));
    return best;
  }

  Decision as_taken() const {
    Decision decision{{}, {corners_of(std::span(route_.passages).subspan(taken_))}};
    TurnCounter turns(now_, mine_, others_);
    for (const Passage& passage : std::span(route_.passages).first(taken_))
      advise(decision.advice, mine_.robot, passage, turns);
    if (blocker_ != nullptr) decision.forecast.waits_for = blocker_->robot;
    decision.forecast.behind_stall = place_behind_stall();
    return decision;
  }

  const Network& network_;
  const Intent& mine_;
  const CostField& field_;
  View others_;
  Tick now_;
  std::int64_t lag_;
  Route route_;
  std::size_t taken_ = 0;  ///< Of the route's passages.
  const Intent* blocker_ = nullptr;
};

}  // namespace

bool needs_passages(const Intent& mine) {
  return mine.can_move && mine.is_under_way() && length_of(mine.passages) < mine.lookahead;
}

Decision decide(const Network& network, const Intent& mine, const Navigator& navigator, View others, Tick now,
                std::int64_t lag) {
  std::list<Intent> cut_short;
  std::vector<const Intent*> view(others.begin(), others.end());
  for (const Intent*& other : view) {
    if (std::optional<Intent> shorter = as_it_will_be_cut(network, mine, *other))
      other = &cut_short.emplace_back(std::move(*shorter));
  }
  return Decider(network, mine, navigator, view, now, lag).run();
}

}  // namespace fleetpact::discof::plane
