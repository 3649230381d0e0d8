#pragma once

#include <memory>
#include <optional>

#include "protocol/methods/discof/decide.hpp"
#include "protocol/methods/discof/detour.hpp"
#include "protocol/methods/discof/navigator.hpp"
#include "protocol/methods/discof/progress.hpp"
#include "protocol/methods/discof/report.hpp"

namespace fleetpact::discof {

/// All that DisCoF remembers about one robot from tick to tick: its plan, its progress and the bodies
/// that it goes round. The robot keeps it under the local arbiter, and the central arbiter keeps one for
/// each.
class RobotState {
 public:
  RobotState(const Rules& rules, RobotId robot) : rules_(rules), robot_(robot) {}

  /// Starts a tick, and sets subject() up with what is left of the last tick's plan. `former` is the
  /// view as that tick ended. `excused` tells that it was spent in a group, or lost to the radio.
  void observe(Tick tick, const Report& report, const Responses& responses, View former, bool excused);
  /// From the next observe().
  void plan_for(RadioLimits radio) { radio_ = radio; }

  /// After observe(): goes on with the push that the robot was part of, if the last tick ended before that
  /// could move it. So a push reaches through a crowd of any size. Returns whether there was one.
  bool resume_push();

  /// Replaces this tick's plan with a coupling group's, which no single robot can overrule.
  void pin(const Path& path);
  /// Undoes pin().
  void release();

  const Rules& rules() const { return rules_; }
  Subject& subject() { return subject_; }
  const Subject& subject() const { return subject_; }
  /// Empty also while the robot has given up, and lets itself be moved like an idle one.
  std::optional<Goal> goal() const { return subject_.aim.way == nullptr ? std::nullopt : goal_; }
  const Progress& progress() const { return progress_; }
  const Detours& detours() const { return detours_; }
  const std::optional<Outlook>& outlook() const { return outlook_; }

  /// Whether it has no goal or stands on it.
  bool content() const { return !goal_ || goal_->cell == subject_.intent.path.now(); }
  bool live_locked() const { return goal() && progress_.live_locked(); }
  /// On a slow radio each takes so long that it allows itself fewer.
  void attempted_escape() { progress_.attempted(radio_.is_late ? 3 : 1); }
  void skip_escapes() { progress_.skip_escapes(); }
  /// For good if the outlook is `unsolvable`, and otherwise until it is time to try again.
  void give_up(Tick tick, Outlook outlook);
  /// It is not stuck after all.
  void take_heart();

 private:
  bool hopeless() const { return outlook_ && outlook_->kind == Outlook::Kind::unsolvable; }
  void aim_at(const Report& report);
  void measure_progress(Navigator& navigator, Cell here, View former, bool excused);
  void follow_detours(Tick tick, const Report& report, const Responses& responses);
  void prepare_subject(const Report& report);

  const Rules& rules_;
  RobotId robot_;
  std::optional<Goal> goal_;
  std::optional<Navigator> navigator_;

  int trip_length_ = 0;
  int head_start_ = 0;  ///< As in Conventions.
  Progress progress_;
  Detours detours_;
  Crowding crowding_;

  std::optional<Outlook> outlook_;
  std::optional<Tick> retry_at_;
  bool gave_up_before_ = false;

  Subject subject_;
  Intent last_intent_;  ///< As the last tick ended.
  int ticks_resumed_ = 0;
  Ballot own_rank_;
  bool can_move_ = true;
  RadioLimits radio_;
};

}  // namespace fleetpact::discof
