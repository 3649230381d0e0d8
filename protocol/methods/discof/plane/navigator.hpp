#pragma once

#include <memory>

#include "protocol/methods/discof/coupling/group_plan.hpp"
#include "protocol/methods/discof/plane/cost_field.hpp"
#include "protocol/methods/discof/progress.hpp"

namespace fleetpact::discof::plane {

/// What is remembered about one robot's way to its goal: the bodies that it goes round, and its progress. The
/// robot keeps it under the local arbiter, and the central arbiter keeps one for each.
class Navigator {
 public:
  explicit Navigator(const Network& network) : network_(network) {}

  /// Once in a tick.
  void observe(const Intent& mine, View others, Tick now, std::int64_t lag, Effects& effects);

  /// For a robot that has a goal.
  const CostField& field() const { return *field_; }
  /// How much it minds others on its route. A window can make each of two ways look worse from nearer by, so
  /// this falls whenever the robot turns back, until it has got well past the place.
  double caution() const { return std::ldexp(1.0, 1 - std::max(1, turned_back_)); }
  bool wants_group() const {
    return is_off_goal_ && progress_.live_locked() && now_ >= quiet_until_ && !expected_;
  }
  /// The groups that it has proposed since it last made progress.
  int attempts() const { return attempts_; }
  /// It has proposed one. If that has a plan, the robot's part ends with the turn `last`.
  void note_attempt(RobotId robot, std::optional<Resort> resort, Turn last);
  Outlook outlook() const;

 private:
  /// A body that does not move, and for how many ticks the robot has waited for it.
  struct Obstacle {
    Toll toll;
    std::int64_t waited = 0;
    std::int64_t priced_at = 0;
  };
  struct Expected {
    Resort resort;
    Turn last;
    bool is_near = false;
  };

  int distance_of(const Intent& mine) const;
  void note_obstacles(const Intent& mine, View others, std::int64_t lag);
  void note_progress(const Intent& mine, View others);
  void note_heading(const Intent& mine);
  void follow_plan(const Intent& mine, Effects& effects);

  const Network& network_;
  Tick now_;
  std::optional<Point> goal_;
  std::shared_ptr<const CostField> field_;
  std::vector<Obstacle> obstacles_;

  Progress progress_;
  Tick next_look_;
  std::int64_t looks_ = 0;
  int distance_ = 0;
  bool is_off_goal_ = false;
  std::optional<RobotId> waits_for_;

  Point heading_;
  int turned_back_ = 0;
  int turned_at_ = 0;  ///< The record, when it last did.

  int attempts_ = 0;
  Tick attempted_;
  Tick quiet_until_;
  std::optional<Expected> expected_;
};

}  // namespace fleetpact::discof::plane
