#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocol/methods/discof/local/membership.hpp"
#include "protocol/methods/discof/local/neighbourhood.hpp"

namespace fleetpact::discof::local {

/// Forms, joins and leaves coupling groups for one robot, by radio alone, and pins its state to their plans.
///
/// A robot stands still from the moment that it promises itself to a ballot, so that its report stays
/// true. It therefore promises only while it is `steady`: not yet bound to a move in this tick. Otherwise it
/// answers when the next tick starts.
class Coupler {
 public:
  Coupler(const Rules& rules, const Pace& pace, RobotId self, Epoch epoch, RobotState& state,
          const Neighbourhood& neighbours);

  /// Whether the robot is in a group, or one that is forming.
  bool engaged() const { return membership_.execution() != nullptr || consensus_.promised(); }
  /// Null unless it is in a group that it proposed.
  const PlanExecution* group_it_founded() const {
    return membership_.member() == 0 ? membership_.execution() : nullptr;
  }

  /// `report` stays valid throughout the tick.
  void open(Tick tick, const Report& report, Effects& effects);
  void receive(Round round, const Packet& packet, bool steady, Effects& effects);
  void speak(Round round, bool steady, Effects& effects);

 private:
  void consider(const Packet& packet, bool steady, Effects& effects);
  void take_initiative(Round round, Effects& effects);
  void propose(Ballot ballot, std::optional<RobotId> stranger);
  void suspend_plan();
  bool chair(Effects& effects);
  void adopt(const Verdict& verdict, Ballot ballot, Effects& effects);
  std::int64_t stretch() const;
  std::int64_t doubt() const;
  void back_off();
  void steer();

  const Rules& rules_;
  const Pace& pace_;
  RobotId self_;
  RobotState& state_;
  const Neighbourhood& neighbours_;
  GroupConsensus consensus_;
  Membership membership_;

  Tick tick_;
  const Report* report_ = nullptr;
  /// The members of its last firm group, until that has a new plan or has failed.
  std::vector<GroupMember> roster_;
  std::optional<Packet> deferred_;  ///< A call that came while it was bound to a move.
  int failures_ = 0;  ///< Of its groups, for want of word from a member, since one last got through.
  Tick quiet_until_;  ///< It proposes no new group before then.
};

}  // namespace fleetpact::discof::local
