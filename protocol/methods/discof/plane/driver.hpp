#pragma once

#include <memory>

#include "protocol/methods/discof/plane/cost_field.hpp"
#include "protocol/methods/discof/plane/passing_order.hpp"
#include "protocol/motion/follower.hpp"

namespace fleetpact::discof::plane {

/// A robot's own end of every arbiter: it keeps the robot's Intent, and drives its chain through a Follower.
class Driver {
 public:
  Driver(const Network& network, RobotId id, const Mission& mission);

  /// Once in each tick, before anything else. Word takes `lag` ticks to go and come back.
  void sense(const Senses& senses, std::int64_t lag);
  void set_mission(const Mission& mission) { mission_ = mission; }

  const Intent& intent() const { return intent_; }
  /// The same as others have to see it. A body that cannot move, yet is not at its head, may be anywhere
  /// between.
  Intent published() const;
  /// Grows whenever the intent changes in a way that sensing does not show.
  std::uint64_t revision() const { return revision_; }
  /// If the graph has no way to its goal. It then lets itself be moved like an idle robot.
  const std::optional<Outlook>& cut_off() const { return cut_off_; }

  /// Takes those that it has not been offered before, if they begin at its head and can be driven.
  bool extend(std::span<const Passage> passages);
  /// Gives up the passage with that turn and all after it, as far as the body can still stop.
  void give_up_from(Turn turn);
  void set_forecast(Forecast forecast);
  /// Commands this tick's motion. A later call in the tick replaces an earlier one.
  void drive(const Clearance& clearance, Effects& effects);

 private:
  void start_from(const Pose& pose);
  void keep_up();
  void aim(const Senses& senses);
  void note_standstill(const Senses& senses);
  void back_off();
  /// Leaves out what lies behind the body.
  void follow(double end, const fleetpact::Path* onward);

  const Network& network_;
  Mission mission_;
  Shape shape_;
  std::unique_ptr<Follower> follower_;
  Intent intent_;
  std::vector<double> ends_;  ///< Of the passages, on the follower's path.
  std::uint64_t revision_ = 0;

  std::optional<Point> wanted_;  ///< The goal, even if it is cut off.
  std::shared_ptr<const CostField> field_;
  std::optional<Outlook> cut_off_;

  Pose pose_;
  Tick now_;
  std::int64_t lag_ = 0;
  int cuts_ = 0;  ///< Times that it has given passages up since it last moved.
  Tick claims_from_;
  std::optional<double> limit_;  ///< Of this tick's command.
  std::int64_t stalled_ = 0;     ///< Ticks in a row in which the body could not move,
  std::int64_t held_up_ = 0;     ///< or did not although it was cleared to.
};

}  // namespace fleetpact::discof::plane
