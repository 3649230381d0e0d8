#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/coupling/group_plan.hpp"
#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// Whether a group plan that came by radio has a plan, and one that moves its members a free cell at a time.
bool well_formed(const GroupPlan& group_plan, const Grid& grid);

/// Whether a robot is on its way somewhere, so that even a firm group asks it aside rather than take it in.
inline bool passing_by(const Intent& intent, bool just_moved) {
  return just_moved && !intent.live_locked && intent.ballot.priority < kCoupled && intent.goal &&
         intent.goal != intent.path.now();
}

/// A group's plan as it is carried out. It goes by order, not by the clock: a step is released once the
/// one before it is complete, so a late member delays the plan and no more.
class PlanExecution {
 public:
  explicit PlanExecution(GroupPlan group_plan)
      : group_plan_(std::move(group_plan)), roster_(group_plan_.members) {}

  const GroupPlan& group_plan() const { return group_plan_; }
  bool firm() const { return is_firm(group_plan_.ballot); }
  /// The members, where they stood before the present step.
  const std::vector<GroupMember>& roster() const { return roster_; }
  std::optional<std::uint32_t> member_of(RobotId robot) const;

  std::uint32_t step() const { return step_; }
  bool over() const { return step_ >= group_plan_.plan.steps.size(); }
  /// Those of the present step.
  std::span<const Move> moves() const;
  /// Where the member stands after the present step.
  Cell destination(std::uint32_t member) const;
  /// Whether the member can be on `cell` during the present step.
  bool expects(std::uint32_t member, Cell cell) const {
    return cell == roster_[member].cell || cell == destination(member);
  }
  /// The next steps of a member that stands where it is expected, if none is late.
  Path path(std::uint32_t member, Cell here, int horizon) const;
  /// The body outside the group that stands where the member has to go now.
  std::optional<RobotId> stranger_ahead(std::uint32_t member, std::span<const Sighting> bodies) const;

  bool has_moves_left(RobotId robot) const;
  int ticks_in_step() const { return ticks_in_step_; }

  void advance_to(std::uint32_t step);
  /// Call once a tick.
  void age() { ++ticks_in_step_; }
  /// Another member is known to have made its move.
  void note_news() { ticks_in_step_ = 0; }
  /// Whether the present step has taken so long that a member must be lost, or the way barred.
  bool overdue(std::int64_t stretch = 1) const {
    return ticks_in_step_ > stretch * (firm() ? kFirmPatience : kEscapePatience);
  }

 private:
  static constexpr int kEscapePatience = 4;
  static constexpr int kFirmPatience = 12;

  GroupPlan group_plan_;
  std::vector<GroupMember> roster_;
  std::uint32_t step_ = 0;
  int ticks_in_step_ = 0;
};

}  // namespace fleetpact::discof
