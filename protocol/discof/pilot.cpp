#include "protocol/discof/pilot.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

/// How long a robot that is stuck lets itself be moved before it tries again.
constexpr int kTicksBeforeRetry = 24;

}  // namespace

void Pilot::observe(Tick tick, const Report& report, const RollCall& roll, View former, bool excused) {
  const bool new_goal = report.goal != goal_;
  if (new_goal) aim_at(report.goal, report.cell);
  follow_detours(tick, report, roll);
  const bool trying = distance_ && !retry_at_ && !(outlook_ && outlook_->kind == Outlook::Kind::unsolvable);
  subject_.aim = {trying ? distance_.get() : nullptr, report.salt};
  if (trying) {
    const int to_go = (*distance_)(report.cell);
    const bool lagging = to_go > 0 && to_go >= progress_.record();
    const bool promising = !lagging || new_goal || promises_progress(subject_.intent, former, rules_.horizon);
    if (to_go == 0) take_heart();
    progress_.observe(to_go, promising, excused || !can_move_);
  }
  if (new_goal) subject_.intent.path = Path({-1, -1});
  prepare_subject(report);
}

void Pilot::aim_at(const std::optional<Goal>& goal, Cell here) {
  goal_ = goal;
  outlook_.reset();
  retry_at_.reset();
  gave_up_before_ = false;
  direct_ = goal ? rules_.distances.to(goal->cell) : nullptr;
  distance_ = nullptr;
  if (!direct_) return;
  trip_length_ = (*direct_)(here);
  if (trip_length_ == kUnreachable) {
    outlook_ = Outlook{Outlook::Kind::unsolvable, {}, "walls cut it off from its goal", {}};
    return;
  }
  measure_way();
  progress_ = Progress((*distance_)(here));
}

void Pilot::measure_way() {
  distance_ = detours_.bodies().empty() ? direct_
                                        : std::make_shared<const DistanceField>(
                                              rules_.grid(), direct_->goal(), cells_of(detours_.bodies()));
}

void Pilot::follow_detours(Tick tick, const Report& report, const RollCall& roll) {
  const bool retry = retry_at_ && tick >= *retry_at_;
  if (retry) detours_.forget_oldest();
  const Detours::Change change = detours_.observe(rules_, tick, report, roll);
  if (retry || change == Detours::Change::body_woke) retry_at_.reset();
  if (change == Detours::Change::body_woke) take_heart();
  if (!distance_) return;
  if (retry || change != Detours::Change::none) {
    measure_way();
    progress_.rebase((*distance_)(report.cell));
  }
  if (!retry_at_ && (*distance_)(report.cell) == kUnreachable) {
    std::vector<RobotId> involved;
    for (const Sighting& body : detours_.bodies()) involved.push_back(body.robot);
    give_up(tick,
            {Outlook::Kind::stuck, detours_.oldest_evidence().value_or(tick),
             "it waits for robots that bar every way to its goal and do not answer", std::move(involved)});
  }
}

void Pilot::give_up(Tick tick, Outlook outlook) {
  if (outlook_ && outlook_->kind == Outlook::Kind::unsolvable) return;
  const bool proved = outlook.kind == Outlook::Kind::unsolvable;
  if (!proved) retry_at_ = tick + kTicksBeforeRetry;
  // One failure may be a run of lost messages, so it takes a second to say that the robot is stuck.
  if (std::exchange(gave_up_before_, true) || proved) outlook_ = std::move(outlook);
  subject_.aim.distance = nullptr;
}

void Pilot::take_heart() {
  if (outlook_ && outlook_->kind == Outlook::Kind::unsolvable) return;
  outlook_.reset();
  gave_up_before_ = false;
}

void Pilot::prepare_subject(const Report& report) {
  const Aim aim = subject_.aim;
  Path path = subject_.intent.path;
  const int to_go = aim.from(report.cell);
  if (path.next() == report.cell && to_go > 0 && subject_.rank.priority < kCoupled) {
    path.advance();
    continue_to_goal(rules_, aim, path, rules_.horizon - 1);
  } else {
    path = Path(report.cell);
    continue_to_goal(rules_, aim, path, 0);
  }

  // Whoever has been away from its goal for longest goes first, so each robot is first in the end.
  constexpr int kLongTrip = (1 << 16) - 1;
  const std::int64_t urgency = (std::int64_t{progress_.away()} << 16) + std::min(trip_length_, kLongTrip);
  own_rank_ = {to_go == 0 ? kAtRest : urgency, robot_};
  can_move_ = report.can_move;
  const int record = aim.distance == nullptr ? 0 : progress_.record();
  subject_ = {.intent = {.robot = robot_, .path = path}, .aim = aim, .rank = own_rank_, .record = record};
  Intent& intent = subject_.intent;
  if (aim.distance != nullptr) {
    intent.goal = aim.distance->goal();
    intent.gain = record - aim.from(path[rules_.horizon]);
    intent.rested = progress_.rested();
  }
  intent.ballot = own_rank_;
  if (!can_move_) pin(Path(report.cell));
}

void Pilot::pin(const Path& path) {
  Intent& intent = subject_.intent;
  subject_.rank = intent.ballot = {can_move_ ? kCoupled : kImmovable, robot_};
  intent.path = can_move_ ? path : Path(path.now());
  intent.depth = 0;
  intent.leads.reset();
  intent.follows.reset();
}

void Pilot::release() {
  if (!can_move_ || subject_.rank == own_rank_) return;
  subject_.rank = subject_.intent.ballot = own_rank_;
  continue_to_goal(rules_, subject_.aim, subject_.intent.path, 0);
  subject_.wish.reset();
  subject_.searched = 0;
}

}  // namespace fleetpact::discof
