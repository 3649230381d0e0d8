#include "protocol/methods/discof/robot_state.hpp"

#include <algorithm>

#include "protocol/methods/discof/lane.hpp"

namespace fleetpact::discof {
namespace {

/// How long a robot that is stuck lets itself be moved before it tries again.
constexpr int kTicksBeforeRetry = 24;

}  // namespace

void RobotState::observe(Tick tick, const Report& report, const Responses& responses, View former,
                         bool excused) {
  const bool new_goal = report.goal != goal_;
  last_intent_ = new_goal ? Intent{} : subject_.intent;
  if (report.goal && !report.goal->hold && can_move_)
    crowding_.observe(rules_.grid(), rules_.range, report.cell, former);
  if (new_goal) aim_at(report);
  follow_detours(tick, report, responses);
  const bool trying = navigator_ && !retry_at_ && !hopeless();
  if (trying && !new_goal) measure_progress(*navigator_, report.cell, former, excused || !can_move_);
  subject_.aim = trying ? navigator_->aim() : Aim{nullptr, report.salt};
  subject_.aim.is_passing = trying && report.goal && !report.goal->hold;
  if (new_goal) subject_.intent.path = Path({-1, -1});
  prepare_subject(report);
}

void RobotState::measure_progress(Navigator& navigator, Cell here, View former, bool excused) {
  const int to_go = navigator.way().from(here);
  const bool lagging = to_go > 0 && to_go >= progress_.record();
  if (to_go == 0) take_heart();
  const bool is_passing = subject_.intent.is_passing;
  if (lagging && is_passing && is_outranked_in_a_crowd(own_rank_, former)) {
    progress_.queue(to_go, excused);
  } else {
    if (lagging && !is_passing) progress_.meet(former);
    if (lagging && !excused && !radio_.leaves_gaps) progress_.note_scene(here, former);
    progress_.observe(to_go, !lagging || promises_progress(subject_.intent, former, rules_.horizon), excused);
  }
  // It shrinks only with progress, or two robots could push each other in and out of a passage for ever.
  const int head_start =
      rules_.guidance->conventions(crowding_.level()).head_start(rules_.grid().index(here));
  head_start_ = lagging ? std::max(head_start_, head_start) : head_start;

  Path plan = subject_.intent.path;
  if (plan.next() == here) plan.advance();
  if (!navigator.observe(plan.now() == here ? plan : Path(here), former, lagging, crowding_.level())) return;
  // The ground that it has lost is still to be won back, and a goal once reached is still the record.
  if (progress_.record() > 0)
    progress_.rebase(std::max(1, navigator.way().from(here) - (to_go - progress_.record())));
}

void RobotState::aim_at(const Report& report) {
  goal_ = report.goal;
  outlook_.reset();
  retry_at_.reset();
  gave_up_before_ = false;
  head_start_ = 0;
  navigator_.reset();
  if (!goal_) return;
  if (!rules_.grid().connected(report.cell, goal_->cell)) {
    outlook_ = Outlook{Outlook::Kind::unsolvable, {}, "walls cut it off from its goal", {}};
    return;
  }
  const int to_go =
      navigator_.emplace(rules_, goal_->cell, report.cell, detours_.bodies(), report.salt, crowding_.level())
          .way()
          .from(report.cell);
  trip_length_ = to_go / kStep;
  progress_ = Progress(to_go);
}

void RobotState::follow_detours(Tick tick, const Report& report, const Responses& responses) {
  const bool retry = retry_at_ && tick >= *retry_at_;
  if (retry) detours_.forget_oldest();
  const Detours::Change change = detours_.observe(rules_, tick, report, responses);
  if (retry || change == Detours::Change::body_woke) retry_at_.reset();
  if (change == Detours::Change::body_woke) take_heart();
  if (!navigator_) return;
  if (retry || change != Detours::Change::none) {
    navigator_->set_walls(report.cell, detours_.bodies());
    progress_.rebase(navigator_->way().from(report.cell));
  }
  if (!retry_at_ && navigator_->way().from(report.cell) == kUnreachable) {
    std::vector<RobotId> involved;
    for (const Sighting& body : detours_.bodies()) involved.push_back(body.robot);
    give_up(tick,
            {Outlook::Kind::stuck, detours_.oldest_evidence().value_or(tick),
             "it waits for robots that bar every way to its goal and do not answer", std::move(involved)});
  }
}

void RobotState::give_up(Tick tick, Outlook outlook) {
  if (hopeless()) return;
  const bool proved = outlook.kind == Outlook::Kind::unsolvable;
  if (!proved) retry_at_ = tick + kTicksBeforeRetry;
  // One failure may be a run of lost messages, so it takes a second to say that the robot is stuck.
  if (std::exchange(gave_up_before_, true) || proved) outlook_ = std::move(outlook);
  subject_.aim = {nullptr, subject_.aim.salt};
}

void RobotState::take_heart() {
  if (hopeless()) return;
  outlook_.reset();
  gave_up_before_ = false;
}

void RobotState::prepare_subject(const Report& report) {
  const Aim aim = subject_.aim;
  Path path = subject_.intent.path;
  const int to_go = aim.from(report.cell);
  // Its neighbours will go by its last word for some ticks yet, so it does not start afresh merely for having
  // waited.
  const bool was_its_own =
      subject_.intent.depth == 0 && !subject_.intent.leads && subject_.rank.priority < kCoupled;
  const bool keeps_path =
      radio_.is_late && path.now() == report.cell && path.moves() && was_its_own && to_go > 0;
  if (path.next() == report.cell && to_go > 0 && subject_.rank.priority < kCoupled) {
    path.advance();
    continue_to_goal(rules_, aim, path, rules_.horizon - 1);
  } else if (!keeps_path) {
    path = Path(report.cell);
    continue_to_goal(rules_, aim, path, 0);
  }

  // Whoever has been away from its goal for longest goes first, so each robot is first in the end.
  const std::int64_t urgency = ((progress_.away() + head_start_) * kUrgencyOfATick) +
                               std::min<std::int64_t>(trip_length_, kUrgencyOfATick - 1);
  const Cell lean = best_step(rules_, aim, report.cell);
  const bool is_first = aim.is_passing && leaves_dead_end(rules_.grid(), report.cell, lean);
  own_rank_ = {to_go == 0 ? kAtRest : urgency + (is_first ? kLeavingDeadEnd : 0), robot_};
  can_move_ = report.can_move;
  const int record = aim.way == nullptr ? 0 : progress_.record();
  subject_ = {.intent = {.robot = robot_, .path = path},
              .aim = aim,
              .rank = own_rank_,
              .record = record,
              .radio = radio_};
  Intent& intent = subject_.intent;
  if (aim.way != nullptr) {
    intent.goal = aim.way->goal();
    intent.gain = record - aim.from(path[rules_.horizon]);
    intent.rested = std::min(progress_.rested(), kLongestRest);
    intent.live_locked = progress_.live_locked();
  }
  intent.lean = lean;
  intent.is_passing = aim.is_passing;
  intent.ballot = own_rank_;
  if (!can_move_) pin(Path(report.cell));
}

bool RobotState::resume_push() {
  constexpr int kMostTicks = 8;
  const Intent& last = last_intent_;
  Intent& intent = subject_.intent;
  const bool is_unfinished = last.path.moves() && last.path.now() == intent.path.now() && !last.leads &&
                             !last.follows && std::max(last.ballot, intent.ballot).priority < kCoupled;
  if (!is_unfinished || ++ticks_resumed_ > kMostTicks) {
    ticks_resumed_ = 0;
    return false;
  }
  subject_.wish = last.depth == 0 ? last.path : intent.path;
  intent.path = last.path;
  if (last.depth > 0) {
    subject_.way_out = last.path;
    intent.ballot = {last.ballot.priority + kUrgencyOfATick, last.ballot.proposer};
    intent.depth = last.depth;
  }
  return true;
}

void RobotState::pin(const Path& path) {
  Intent& intent = subject_.intent;
  subject_.rank = intent.ballot = {can_move_ ? kCoupled : kImmovable, robot_};
  intent.path = can_move_ ? path : Path(path.now());
  intent.depth = 0;
  intent.leads.reset();
  intent.follows.reset();
}

void RobotState::release() {
  if (!can_move_ || subject_.rank == own_rank_) return;
  subject_.rank = subject_.intent.ballot = own_rank_;
  continue_to_goal(rules_, subject_.aim, subject_.intent.path, 0);
  subject_.wish.reset();
  subject_.way_out.reset();
  subject_.searched = 0;
}

}  // namespace fleetpact::discof
