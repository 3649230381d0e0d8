#pragma once

#include <memory>
#include <optional>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/rmtrack/report.hpp"
#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::rmtrack {

/// What a robot hands to its end of arbitration. Nothing in it outlasts the tick.
struct Submission {
  Progress progress;
  const Track* track = nullptr;
  const Task* task = nullptr;
  const Senses* senses = nullptr;
};

using RobotArbiter = Arbiter<Submission, Ruling>;

/// Reports its progress, and drives along its trajectory as far as each tick's ruling and the safety guard
/// let it.
class Robot final : public Mind {
 public:
  Robot(const Rules& rules, RobotId id, Mission mission, std::unique_ptr<RobotArbiter> arbiter);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override;
  void set_mission(const Mission& mission) override;

 private:
  void observe_last_step(double arc_before);
  void review_task();
  void review_waiting_place();
  void renumber_task();
  void forget_waiting_places();
  void take(const Trajectory& trajectory, Effects& effects);
  Progress progress() const;
  void obey(Effects& effects);

  const Rules& rules_;
  RobotId id_;
  Mission mission_;
  std::unique_ptr<RobotArbiter> arbiter_;
  std::unique_ptr<Follower> follower_;
  const Senses* senses_ = nullptr;

  std::shared_ptr<const Track> track_;
  Task task_;
  std::size_t first_leg_ = 0;  ///< The Task::leg of this mission's first goal.
  std::size_t leg_ = 0;
  /// Short of a goal that is not its last, and that another robot has taken.
  std::optional<Point> waiting_place_;
  int places_tried_ = 0;
  Tick renumbered_;
  std::optional<Tick> obstructed_;  ///< When robots were last found to be in the way of its task.
  double route_arc_ = 0;
  double pace_ = 1;
  int ticks_jammed_ = 0;

  /// Of this tick, and until sense() has learnt from them, of the last.
  std::optional<double> target_;
  bool could_move_ = true;
  std::vector<RobotId> held_up_by_;
};

}  // namespace fleetpact::rmtrack
