#include "protocol/methods/discof/plane/driver.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/motion/legs.hpp"

#include "protocol/safety/safety_margins.hpp"

namespace fleetpact::discof::plane {
namespace {

constexpr double kSameArc = 1e-9;
// In seconds. After so long a robot gives its chain up, so that nobody waits for it to pass.
constexpr double kLongestStall = 1;
constexpr double kLongestHold = 1.5;
constexpr double kLongestHoldOfAVehicle = 6;

}  // namespace

Driver::Driver(const Network& network, RobotId id, const Mission& mission)
    : network_(network),
      mission_(mission),
      shape_(mission.body.shape()),
      follower_(Follower::make(id, mission.body, network.setting())),
      intent_{
          .robot = id,
          .reach = mission.body.reach(),
          .speed = mission.body.speed,
          .braking = mission.body.speed * mission.body.speed / mission.body.accel.value_or(kInfinity) / 2} {}

void Driver::sense(const Senses& senses, std::int64_t lag) {
  now_ = senses.tick;
  lag_ = lag;
  follower_->sense(senses);
  if (!follower_->on_path()) start_from(senses.pose);
  keep_up();
  aim(senses);
  note_standstill(senses);

  const Setting& setting = network_.setting();
  const Body& body = mission_.body;
  const double move = body.speed * setting.tick_seconds;
  const double to_stop = setting.vehicles ? SafetyMargins(body, 0).longest_base : 1.2 * intent_.braking;
  constexpr double kTicksAhead = 3;
  intent_.lookahead = now_ < claims_from_ ? 0 : to_stop + (move * (kTicksAhead + static_cast<double>(lag)));
}

/// A restarted robot has to let its body come to rest first.
void Driver::start_from(const Pose& pose) {
  intent_.passages.clear();
  ends_.clear();
  intent_.here = network_.spot_at(pose.position);
  if (follower_->can_halt()) follower_->follow({{pose}, shape_.swing()});
  ++revision_;
}

void Driver::keep_up() {
  const auto passed = std::ranges::upper_bound(ends_, follower_->at() + kSameArc) - ends_.begin();
  if (passed > 0) intent_.here = intent_.passages[static_cast<std::size_t>(passed - 1)].to;
  intent_.passages.erase(intent_.passages.begin(), intent_.passages.begin() + passed);
  ends_.erase(ends_.begin(), ends_.begin() + passed);
  if (!ends_.empty()) intent_.move_to(follower_->path().pose_at(follower_->at()).position);
}

void Driver::aim(const Senses& senses) {
  const std::optional<ActiveGoal> active = active_goal(mission_, senses, network_.setting().hold_goals);
  intent_.holds_goal = active && active->hold;
  if (intent_.is_at_rest()) intent_.set_out = senses.tick;
  if (cut_off_) cut_off_->as_of = senses.tick;
  const std::optional<Point> goal = active ? std::optional(active->goal) : std::nullopt;
  if (std::exchange(wanted_, goal) == goal) return;
  ++revision_;
  intent_.goal = goal;
  intent_.set_out = senses.tick;
  intent_.stood = 0;
  intent_.forecast = {};
  cut_off_.reset();
  field_ = goal ? network_.field_for(intent_) : nullptr;
  if (!goal || field_->from(intent_.head()) < kInfinity) return;
  intent_.goal.reset();
  if (network_.has_lanes()) {
    cut_off_ = {Outlook::Kind::unsolvable, senses.tick, "no lanes that it fits on lead to its goal", {}};
    return;
  }
  const Plan plan = plan_leg(network_.setting(), mission_, current_leg(mission_, senses), senses.pose);
  cut_off_ = outlook_without(plan, senses.tick);
  if (plan.found()) cut_off_->reason = "its way is too narrow for the roadmap; try another method";
}

void Driver::note_standstill(const Senses& senses) {
  const bool has_moved = std::exchange(pose_, senses.pose) != senses.pose;
  const bool was_cleared = std::exchange(limit_, std::nullopt) > follower_->at() + kSameArc;
  intent_.stood = has_moved ? 0 : intent_.stood + 1;
  if (has_moved) cuts_ = 0;
  stalled_ = senses.can_move ? 0 : stalled_ + 1;
  held_up_ = was_cleared && !has_moved ? held_up_ + (senses.can_move ? 1 : 0) : 0;
  const bool can_move =
      follower_->on_path() && stalled_ < std::max<std::int64_t>(4, network_.ticks(kLongestStall));
  if (std::exchange(intent_.can_move, can_move) != can_move) ++revision_;
  double patience = intent_.is_goal(intent_.here) && intent_.is_goal(intent_.head()) ? 0 : kLongestHold;
  if (network_.setting().vehicles) patience = kLongestHoldOfAVehicle;
  if (ends_.empty() || (can_move && held_up_ <= network_.ticks(patience) + lag_ + 2)) return;
  held_up_ = 0;
  give_up_from(intent_.passages.front().turn);
}

Intent Driver::published() const {
  Intent seen = intent_;
  if (seen.can_move || seen.passages.empty()) return seen;
  seen.here = {between(seen.here.at, seen.head().at, 0.5), kNoVertex, seen.here.zone};
  seen.reach += length_of(seen.passages) / 2;
  seen.passages.clear();
  return seen;
}

void Driver::follow(double end, const fleetpact::Path* onward) {
  const double behind = follower_->at();
  const fleetpact::Path kept = follower_->path().slice(behind, std::max(behind, end));
  for (double& each : ends_) each -= behind;
  follower_->follow(onward != nullptr ? kept.then(*onward) : kept);
  if (!ends_.empty()) ends_.back() = follower_->path().length();
  limit_.reset();
  ++revision_;
}

bool Driver::extend(std::span<const Passage> passages) {
  passages = {std::ranges::upper_bound(passages, intent_.last_turn, {}, &Passage::turn), passages.end()};
  if (passages.empty() || !is_chain(passages, network_.graph())) return false;
  intent_.last_turn = passages.back().turn;
  const auto is_drivable = [&](const Passage& passage) {
    return network_.is_drivable(passage, intent_.reach);
  };
  if (!intent_.can_move || !intent_.joins(passages) || !std::ranges::all_of(passages, is_drivable))
    return false;
  const double held = follower_->path().length();
  std::vector<Pose> poses{follower_->path().poses().back()};
  double metres = held;
  for (const Passage& passage : passages) {
    const auto leg = fleetpact::Path::through(shape_, poses.back(), {&passage.to.at, 1});
    poses.insert(poses.end(), leg.poses().begin() + 1, leg.poses().end());
    ends_.push_back(metres += leg.length());
    intent_.passages.push_back(passage);
  }
  const fleetpact::Path onward(poses, shape_.swing());
  follow(held, &onward);
  return true;
}

void Driver::give_up_from(Turn turn) {
  Passages& passages = intent_.passages;
  const auto first = std::ranges::find(passages, turn, &Passage::turn);
  if (first == passages.end()) return;
  auto kept = static_cast<std::size_t>(first - passages.begin());
  const double stop = std::max(follower_->at(), follower_->stopping_point());
  if (stop >= ends_.back() - kSameArc) return;
  const double end = kept > 0 ? std::max(stop, ends_[kept - 1]) : stop;
  if (kept == 0 || end > ends_[kept - 1] + kSameArc) {
    kept = static_cast<std::size_t>(std::ranges::lower_bound(ends_, end) - ends_.begin()) + 1;
    Passage& last = passages[kept - 1];
    const Point place = follower_->path().pose_at(end).position;
    last.to = place == last.from.at && kept == 1
                  ? intent_.here
                  : Spot{place, kNoVertex, std::max(last.from.zone, last.to.zone)};
  }
  passages.resize(kept);
  ends_.resize(kept);
  intent_.forecast = {};
  follow(end, nullptr);
  keep_up();
  back_off();
}

/// Robots that fill a loop could each claim the next one's place again before the cuts had gone round, for
/// ever.
void Driver::back_off() {
  constexpr int kMostDoublings = 4;
  if (++cuts_ < 2) return;
  const std::int64_t pause = (1 + lag_) << std::min(cuts_ - 1, kMostDoublings);
  claims_from_ =
      now_ + pause + Random(hash_of(network_.setting().seed, intent_.robot, now_.value)).below(pause);
  intent_.lookahead = 0;
}

void Driver::set_forecast(Forecast forecast) {
  if (forecast.waits_for != intent_.forecast.waits_for ||
      forecast.behind_stall != intent_.forecast.behind_stall)
    ++revision_;
  intent_.forecast = std::move(forecast);
}

void Driver::drive(const Clearance& clearance, Effects& effects) {
  if (ends_.empty()) return;
  double limit = 0;
  for (std::size_t at = 0; at < ends_.size() && intent_.passages[at].turn <= clearance.turn; ++at) {
    const Passage& passage = intent_.passages[at];
    limit = ends_[at] - (passage.turn == clearance.turn ? std::max(0.0, clearance.short_of) : 0);
    // A goal counts only if a tick ends on it.
    if (!intent_.holds_goal && intent_.is_goal(passage.to) && !intent_.is_goal(intent_.here)) break;
  }
  if (limit_ && !follower_->depends_on(*limit_, limit)) return;
  limit_ = limit;
  follower_->advance(limit, effects);
  follower_->preview([&](Point) { return intent_.forecast.corners; }, effects);
}

}  // namespace fleetpact::discof::plane
