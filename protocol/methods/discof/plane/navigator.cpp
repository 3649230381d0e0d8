#include "protocol/methods/discof/plane/navigator.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"

namespace fleetpact::discof::plane {
namespace {

/// Progress is measured in this share of a pitch, and looked at in the time that it takes to drive that.
constexpr double kProgressUnit = 0.3;
// In seconds.
constexpr double kFirstToll = 2;
constexpr double kHopelessWait = 64;
constexpr double kBetweenAttempts = 2;
constexpr int kHopelessAttempts = 8;

}  // namespace

void Navigator::observe(const Intent& mine, View others, Tick now, std::int64_t lag, Effects& effects) {
  now_ = now;
  follow_plan(mine, effects);
  is_off_goal_ = mine.goal && !mine.is_goal(mine.here) && mine.can_move;
  waits_for_ = mine.forecast.waits_for;
  if (std::exchange(goal_, mine.goal) != mine.goal) {
    obstacles_.clear();
    field_ = goal_ ? network_.field_for(mine) : nullptr;
    progress_ = Progress(goal_ ? distance_of(mine) : 0);
    attempts_ = turned_back_ = 0;
    heading_ = {};
  }
  if (!goal_) return;
  note_heading(mine);
  note_obstacles(mine, others, lag);
  if (now < next_look_) return;
  next_look_ = now + network_.ticks(kProgressUnit * network_.pitch() / mine.speed) + (lag / 2);
  note_progress(mine, others);
}

int Navigator::distance_of(const Intent& mine) const {
  if (mine.passages.empty() && mine.is_goal(mine.here)) return 0;
  const double metres = length_of(mine.passages) + field_->from(mine.head());
  return 1 + static_cast<int>(std::min(1e9, metres / (kProgressUnit * network_.pitch())));
}

void Navigator::note_heading(const Intent& mine) {
  constexpr int kMostTurns = 6;
  if (turned_at_ - progress_.record() > network_.options().horizon / kProgressUnit) turned_back_ = 0;
  if (mine.passages.empty()) return;
  const Point heading = unit(mine.head().at - mine.passages.back().from.at);
  if (dot(heading, std::exchange(heading_, heading)) > -0.7) return;
  turned_back_ = std::min(turned_back_ + 1, kMostTurns);
  turned_at_ = progress_.record();
}

/// The longer it has waited for one, the longer a way round it will take.
void Navigator::note_obstacles(const Intent& mine, View others, std::int64_t lag) {
  const auto is_gone = [&](const Obstacle& obstacle) {
    const Intent* body = find_in(others, obstacle.toll.robot);
    if (body == nullptr || !body->is_sensed)
      return distance(mine.here.at, obstacle.toll.spot.at) < 0.7 * network_.setting().range;
    return (body->can_move && body->forecast.behind_stall == 0) ||
           distance(body->head().at, obstacle.toll.spot.at) > obstacle.toll.apart / 2;
  };
  bool has_changed = false;
  std::erase_if(obstacles_, [&](const Obstacle& obstacle) {
    const bool gone = is_gone(obstacle);
    has_changed = has_changed || (gone && obstacle.toll.metres > 0);
    return gone;
  });
  const bool is_held_up = mine.stood > 0 && mine.is_under_way() && mine.forecast.behind_stall > 0;
  if (const Intent* body = is_held_up ? find_in(others, mine.forecast.waits_for) : nullptr) {
    auto known =
        std::ranges::find(obstacles_, body->robot, [](const Obstacle& each) { return each.toll.robot; });
    if (known == obstacles_.end()) {
      // It may stand nearer than it would choose to, and pays only on the way in.
      const double apart = std::min(network_.apart(mine.reach, body->reach),
                                    0.999 * distance(mine.head().at, body->head().at));
      known = obstacles_.insert(
          known, {{body->robot, body->head(), apart}, 0, network_.ticks(kFirstToll) + (4 * lag)});
    }
    if (const double seconds = network_.seconds(++known->waited);
        known->waited == known->priced_at && seconds <= 2 * kHopelessWait) {
      known->toll.metres = mine.speed * (seconds + (seconds * seconds / 4));
      known->priced_at *= 2;
      has_changed = true;
    }
  }
  if (!has_changed) return;
  std::vector<Toll> tolls;
  for (const Obstacle& obstacle : obstacles_) tolls.push_back(obstacle.toll);
  field_ = tolls.empty() ? network_.field_for(mine)
                         : std::make_shared<const CostField>(network_, mine, std::move(tolls));
  progress_.rebase(distance_of(mine));
}

/// Time in which things move counts for a quarter, so that a live-lock is found as well as a deadlock.
void Navigator::note_progress(const Intent& mine, View others) {
  const int distance = distance_of(mine);
  const bool gains = distance < std::exchange(distance_, distance);
  const Intent* ahead = find_in(others, mine.forecast.waits_for);
  const bool is_lively = gains || !mine.passages.empty() || (ahead != nullptr && !ahead->passages.empty());
  const bool is_excused =
      !mine.can_move || mine.forecast.behind_stall > 0 || expected_ || (is_lively && ++looks_ % 4 != 0);
  progress_.observe(distance, gains, is_excused);
  if (progress_.escapes() == 0) attempts_ = 0;
}

void Navigator::note_attempt(RobotId robot, std::optional<Resort> resort, Turn last) {
  progress_.attempted();
  attempted_ = now_;
  const std::int64_t pause = network_.ticks(kBetweenAttempts * std::min(++attempts_, 4));
  quiet_until_ = now_ + pause + Random(hash_of(network_.setting().seed, robot, now_.value)).below(pause);
  if (resort) expected_ = {*resort, last};
}

void Navigator::follow_plan(const Intent& mine, Effects& effects) {
  if (!expected_) return;
  const auto last = std::ranges::find(mine.passages, expected_->last, &Passage::turn);
  if (last != mine.passages.end()) {
    expected_->is_near = last - mine.passages.begin() < 2;
    quiet_until_ = std::max(quiet_until_, now_ + network_.ticks(kBetweenAttempts));
    return;
  }
  if (expected_->is_near) counters::resolved(expected_->resort, effects);
  expected_.reset();
}

Outlook Navigator::outlook() const {
  if (!is_off_goal_) return {};
  for (const Obstacle& obstacle : obstacles_) {
    if (network_.seconds(obstacle.waited) < kHopelessWait || obstacle.toll.robot != waits_for_) continue;
    // It would notice within this time if the body came to life. The date is coarse, as each new one is sent.
    const std::int64_t doubt = network_.ticks(2 * kFirstToll);
    return {Outlook::Kind::stuck,
            Tick{((now_.value / doubt) - 1) * doubt},
            "it finds no way round a robot that does not move",
            {obstacle.toll.robot}};
  }
  if (attempts_ < kHopelessAttempts || expected_) return {};
  Outlook outlook{Outlook::Kind::stuck,
                  attempted_,
                  "its group finds no way for it to pass the robots that it waits for",
                  {}};
  if (waits_for_) outlook.involved = {*waits_for_};
  return outlook;
}

}  // namespace fleetpact::discof::plane
