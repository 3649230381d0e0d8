#include "protocol/methods/discof/coupling/plan_execution.hpp"

#include <algorithm>

namespace fleetpact::discof {

bool well_formed(const GroupPlan& group_plan, const Grid& grid) {
  std::vector<Cell> cells;
  for (const GroupMember& member : group_plan.members) {
    if (!grid.is_free(member.cell)) return false;
    cells.push_back(member.cell);
  }
  for (const GroupStep& step : group_plan.plan.steps) {
    for (const Move& move : step) {
      if (move.member >= cells.size() || !grid.is_free(move.to)) return false;
      if (manhattan(cells[move.member], move.to) != 1) return false;
      if (std::ranges::count(step, move.member, &Move::member) > 1) return false;
    }
    for (const Move& move : step) cells[move.member] = move.to;
  }
  return !group_plan.plan.steps.empty();
}

std::optional<std::uint32_t> PlanExecution::member_of(RobotId robot) const {
  const auto member = std::ranges::find(roster_, robot, &GroupMember::robot);
  if (member == roster_.end()) return std::nullopt;
  return static_cast<std::uint32_t>(member - roster_.begin());
}

std::span<const Move> PlanExecution::moves() const {
  return over() ? std::span<const Move>() : group_plan_.plan.steps[step_];
}

Cell PlanExecution::destination(std::uint32_t member) const {
  const std::span<const Move> now = moves();
  const auto move = std::ranges::find(now, member, &Move::member);
  return move == now.end() ? roster_[member].cell : move->to;
}

Path PlanExecution::path(std::uint32_t member, Cell here, int horizon) const {
  Path path(here);
  const std::vector<GroupStep>& steps = group_plan_.plan.steps;
  for (std::size_t ahead = 0; std::cmp_less(ahead, horizon) && step_ + ahead < steps.size(); ++ahead) {
    const GroupStep& step = steps[step_ + ahead];
    const auto move = std::ranges::find(step, member, &Move::member);
    if (move != step.end()) path.end_at(static_cast<int>(ahead) + 1, move->to);
  }
  return path;
}

std::optional<RobotId> PlanExecution::stranger_ahead(std::uint32_t member,
                                                     std::span<const Sighting> bodies) const {
  const Sighting* body = occupant_of(destination(member), bodies);
  return body == nullptr || member_of(body->robot) ? std::nullopt : std::optional(body->robot);
}

bool PlanExecution::has_moves_left(RobotId robot) const {
  const auto is_its = [&](const Move& move) { return roster_[move.member].robot == robot; };
  return std::ranges::any_of(std::span(group_plan_.plan.steps).subspan(step_),
                             [&](const GroupStep& step) { return std::ranges::any_of(step, is_its); });
}

void PlanExecution::advance_to(std::uint32_t step) {
  for (; step_ < step && !over(); ++step_) {
    for (const Move& move : moves()) roster_[move.member].cell = move.to;
    ticks_in_step_ = 0;
  }
}

}  // namespace fleetpact::discof
