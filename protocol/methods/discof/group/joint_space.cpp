#include "protocol/methods/discof/group/joint_space.hpp"

#include <algorithm>

namespace fleetpact::discof {

int member_on(const Positions& positions, Vertex cell) {
  const auto found = std::ranges::find(positions, cell);
  return found == positions.end() ? kNoMember : static_cast<int>(found - positions.begin());
}

JointSpace::JointSpace(const GroupProblem& problem, const SearchLimits& limits)
    : problem_(problem), avoid_(limits.avoid), within_(limits.within), distances_(limits.distances) {
  std::ranges::sort(avoid_);
  within_.resize(problem.members.size());
  distances_.resize(problem.members.size());
  for (int member = 0; member < size(); ++member) {
    const std::optional<Vertex>& goal = problem.members[member].goal;
    if (!goal) {
      distances_[member] = nullptr;
    } else if (!distances_[member]) {
      distances_[member] = std::make_shared<const StepsTo>(problem.graph, *goal);
    }
  }
  if (problem.range) contact_.emplace(problem.graph, *problem.range);
}

Positions JointSpace::starts() const {
  Positions positions;
  for (const Member& member : problem_.members) positions.push_back(member.start);
  return positions;
}

int JointSpace::remaining(int member, Vertex cell) const {
  return std::max(0, distance(member, cell) - std::max(0, within_[member]));
}

bool JointSpace::is_goal(const Positions& positions) const {
  for (int member = 0; member < size(); ++member) {
    if (remaining(member, positions[member]) > 0) return false;
  }
  return true;
}

FewVertices JointSpace::exits(Vertex cell) const {
  FewVertices found;
  for (const Vertex next : graph().neighbours(cell)) {
    if (!std::ranges::binary_search(avoid_, next)) found.push_back(next);
  }
  return found;
}

std::optional<std::vector<bool>> JointSpace::in_touch(const Positions& before, const Positions& now) {
  std::vector<bool> touching(now.size(), true);
  if (!contact_) return touching;
  const std::vector<int>& closures = contact_->closures(now);
  std::optional<int> group;
  for (int member = 0; member < size(); ++member) {
    if (before[member] == now[member] && remaining(member, now[member]) == 0) continue;
    if (group && group != closures[member]) return std::nullopt;
    group = closures[member];
  }
  for (int member = 0; member < size(); ++member) touching[member] = !group || group == closures[member];
  return touching;
}

}  // namespace fleetpact::discof
