#pragma once

#include <memory>
#include <optional>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/precedence/report.hpp"
#include "protocol/methods/precedence/rules.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::precedence {

/// A robot's mind. It plans a course to each goal, reports to its arbiter, of either kind, and drives as
/// far as it holds.
class Robot final : public Mind {
 public:
  /// `rules` must outlive it.
  Robot(const Rules& rules, RobotId id, Mission mission, Epoch epoch,
        std::unique_ptr<Arbiter<Report, Ruling>> arbiter);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override;
  void set_mission(const Mission& mission) override;

  const Path& path() const { return follower_->path(); }
  /// The arc length of path() up to which the robot holds its envelope. It grows only by a grant, and never
  /// shrinks below where the body can stop.
  double hold() const { return hold_; }

 private:
  void count_delay();
  bool is_pinned() const;
  Duty duty() const;
  bool is_stopped_short() const;
  void choose_course(Effects& effects);
  void end_course_at_stop();
  void change_course(Effects& effects);
  Course course_for(std::size_t leg, const Pose& pose, Effects& effects);
  void post(Course course, double at);
  std::int64_t lapse() const { return rules_.lapse(arbiter_->lag()); }
  double wish() const;
  Report report() const;
  void obey(Effects& effects);
  void take(const Reroute& reroute, Effects& effects);
  void release_beyond(double arc);
  void review_outlook(Effects& effects);

  const Rules& rules_;
  Mission mission_;
  std::unique_ptr<Arbiter<Report, Ruling>> arbiter_;
  std::unique_ptr<Follower> follower_;
  const Senses* senses_ = nullptr;

  Course course_;
  CourseId course_id_;
  std::optional<std::size_t> leg_;  ///< That the course is for. Empty for one that goes nowhere.
  bool has_new_mission_ = false;    ///< The course is still for the old one.
  bool has_no_way_ = false;
  bool has_yielded_ = false;  ///< Until it has, it takes the shortest ways.
  bool arbiter_has_course_ = false;
  double hold_ = 0;
  Grant grant_;
  Tick granted_;
  Tick stirred_;
  std::int64_t stalled_for_ = 0;
  std::optional<Tick> gave_up_;
  std::optional<Point> delayed_for_;  ///< The last goal that it had.
  std::int64_t delay_ = 0;
  std::optional<Tick> overdue_;
};

}  // namespace fleetpact::precedence
