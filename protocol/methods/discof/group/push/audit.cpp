#include "protocol/methods/discof/group/push/audit.hpp"

#include <algorithm>
#include <numeric>

namespace fleetpact::discof::push {

Path starts_of(const GroupProblem& problem) {
  Path cells;
  for (const Member& member : problem.members) cells.push_back(member.start);
  return cells;
}

void play(std::span<const Hop> step, Path& cells) {
  for (const Hop& hop : step) cells[hop.member] = hop.to;
}

// By pairs, since a flood from every member costs too much with a long range.
std::vector<bool> Audit::closure_of(int member, const Path& cells) {
  std::vector<int> outside(cells.size());
  std::iota(outside.begin(), outside.end(), 0);
  std::erase(outside, member);
  std::vector<bool> inside(cells.size());
  for (std::vector<int> waiting{member}; !waiting.empty();) {
    const Vertex here = cells[waiting.back()];
    inside[waiting.back()] = true;
    waiting.pop_back();
    board_.spend(outside.size());
    std::erase_if(outside, [&](int other) {
      if (!board_.steps_between(cells[other], here, *problem_.range)) return false;
      waiting.push_back(other);
      return true;
    });
  }
  return inside;
}

// Those who are astray must be in contact, and so must those who have just moved or are about to.
Audit::Touch Audit::touch(const Path& cells, std::span<const std::vector<Hop>> steps, std::size_t done) {
  std::vector<int> needed;
  for (std::size_t at = done == 0 ? 0 : done - 1; at <= done && at < steps.size(); ++at) {
    for (const Hop& hop : steps[at]) needed.push_back(hop.member);
  }
  if (!problem_.range || needed.empty()) return {true, std::vector<bool>(cells.size(), true)};
  for (int member = 0; member < std::ssize(cells); ++member) {
    if (board_.goal(member).value_or(cells[member]) != cells[member]) needed.push_back(member);
  }
  std::vector<bool> inside = closure_of(needed.front(), cells);
  return {std::ranges::all_of(needed, [&](int member) -> bool { return inside[member]; }), std::move(inside)};
}

bool Audit::keeps_contact(Path cells, std::span<const std::vector<Hop>> steps) {
  for (std::size_t done = 0; problem_.range && done <= steps.size(); ++done) {
    if (done > 0) play(steps[done - 1], cells);
    if (!touch(cells, steps, done).holds) return false;
  }
  return true;
}

// A member is finished with its last move before the party first leaves it.
JointPlan Audit::plan_of(const History& history) {
  Path cells = starts_of(problem_);
  JointPlan plan;
  plan.finished_after.resize(cells.size());
  std::vector<bool> left(cells.size());
  for (std::uint32_t done = 0; done <= history.size(); ++done) {
    if (done > 0) {
      play(history[done - 1], cells);
      GroupStep& step = plan.steps.emplace_back();
      for (const Hop& hop : history[done - 1]) {
        step.push_back({static_cast<std::uint32_t>(hop.member), hop.to});
        if (!left[hop.member]) plan.finished_after[hop.member] = done;
      }
    }
    const Touch now = touch(cells, history, done);
    if (!now.holds && done > 0) plan.out_of_contact.push_back(done - 1);
    for (std::size_t member = 0; now.holds && member < cells.size(); ++member) {
      if (!now.members[member]) left[member] = true;
    }
  }
  return plan;
}

}  // namespace fleetpact::discof::push
