#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/methods/discof/coupling/plan_execution.hpp"
#include "protocol/methods/discof/local/mail.hpp"
#include "protocol/methods/discof/local/pace.hpp"

namespace fleetpact::discof::local {

/// One robot's part in carrying out a group's plan, by gossip of PlanProgress.
class Membership {
 public:
  Membership(const Rules& rules, const Pace& pace, RobotId self) : rules_(rules), pace_(pace), self_(self) {}

  /// Null while the robot is in no group.
  const PlanExecution* execution() const { return execution_ ? &*execution_ : nullptr; }
  std::uint32_t member() const { return member_; }

  /// Starts a tick.
  void open(const Report& report, Effects& effects);
  /// Does nothing unless the group plan has this robot where it stands.
  void join(const GroupPlan& group_plan, std::uint32_t step, Effects& effects);
  /// Drops out quietly. It joins again if the group gets further and names it.
  void leave();
  /// Whether a member in sight is still needed, and may not have the plan yet. On a slow radio this robot
  /// could be out of its range again before it has asked for that.
  bool awaits_joiner(std::span<const Sighting> bodies) const;
  /// Tells the other members to drop out too.
  void dissolve(Effects& effects);

  /// `available` is whether the robot could join a group now.
  void receive(Round round, RobotId from, const PlanProgress& progress, bool available, Effects& effects);
  void receive(RobotId from, const PlanQuery& query, Effects& effects) const;
  void receive(const PlanReply& reply, Effects& effects);
  void speak(Round round, Effects& effects);

 private:
  static constexpr std::uint32_t kDissolved = 0xFFFFFFFFU;
  static constexpr std::size_t kRemembered = 8;

  void enter(PlanExecution& execution, std::uint32_t step);
  void catch_up(Effects& effects);
  void remember(Ballot ballot, std::uint32_t step);
  std::optional<std::uint32_t> left_at(Ballot ballot) const;

  const Rules& rules_;
  const Pace& pace_;
  RobotId self_;
  Cell here_;

  std::optional<PlanExecution> execution_;
  std::uint32_t member_ = 0;
  std::vector<RobotId> unheard_;  ///< The members that have not spoken of this plan.
  std::vector<RobotId> missing_;
  bool news_ = false;
  bool advanced_ = false;  ///< In this tick.
  std::optional<Round> spoke_;
  /// The last few groups that it left, and at which step, so that old gossip cannot draw it back.
  std::deque<std::pair<Ballot, std::uint32_t>> left_;
};

}  // namespace fleetpact::discof::local
