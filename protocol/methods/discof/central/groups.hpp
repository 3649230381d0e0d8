#pragma once

#include <list>
#include <map>
#include <optional>
#include <vector>

#include "protocol/methods/discof/central/fleet_view.hpp"
#include "protocol/methods/discof/coupling/plan_execution.hpp"

namespace fleetpact::discof::central {

/// The coupling groups of a whole fleet. They form and plan as under the local arbiter, but a forming group
/// takes no time, and the members need not stay within range of each other.
class Groups {
 public:
  Groups(const Rules& rules, FleetView& fleet) : rules_(rules), fleet_(fleet) {}

  /// Moves the plans on, forms new groups, and pins the states of their members.
  void attend(Tick tick, bool leaves_gaps, Effects& effects);
  const std::list<PlanExecution>& all() const { return groups_; }

 private:
  using Group = std::list<PlanExecution>::iterator;

  /// A member that calls for a firm group to be planned anew, and the robot to take in.
  struct Motion {
    RobotId proposer{};
    std::optional<RobotId> stranger;
  };

  void advance(Group group, Effects& effects);
  bool broken(const PlanExecution& group) const;
  std::optional<Motion> motion_in(const PlanExecution& group) const;
  void convene(Tick tick, Ballot ballot, std::optional<RobotId> stranger, Effects& effects);
  void disband(Group group);
  void pin_members();

  const Rules& rules_;
  FleetView& fleet_;
  std::int64_t stretch_ = 1;  ///< Of the time that a step may take.
  std::list<PlanExecution> groups_;
  std::map<RobotId, Group> group_of_;
};

}  // namespace fleetpact::discof::central
