#include "protocol/discof/group/push/audit.hpp"

#include <algorithm>

namespace fleetpact::discof::push {

Path starts_of(const GroupProblem& problem) {
  Path cells;
  for (const Member& member : problem.members) cells.push_back(member.start);
  return cells;
}

void play(std::span<const Hop> step, Path& cells) {
  for (const Hop& hop : step) cells[hop.member] = hop.to;
}

Audit::Audit(const GroupProblem& problem) : problem_(problem) {
  if (problem.range) contact_.emplace(problem.grid, *problem.range);
}

// Those who are astray must be in contact, and so must those who have just moved or are about to.
Audit::Touch Audit::touch(const Path& cells, std::span<const std::vector<Hop>> steps, std::size_t done) {
  Touch touch{true, std::vector<bool>(cells.size(), true)};
  if (!contact_) return touch;
  const std::vector<int>& closures = contact_->closures(cells);
  std::optional<int> closure;
  const auto need = [&](std::size_t member) {
    if (!closure) closure = closures[member];
    if (closures[member] != closure) touch.holds = false;
  };
  for (std::size_t at = done == 0 ? 0 : done - 1; at <= done && at < steps.size(); ++at) {
    for (const Hop& hop : steps[at]) need(hop.member);
  }
  for (std::size_t member = 0; member < cells.size(); ++member) {
    if (problem_.members[member].goal.value_or(cells[member]) != cells[member]) need(member);
  }
  for (std::size_t member = 0; member < cells.size(); ++member)
    touch.members[member] = closures[member] == closure;
  return touch;
}

bool Audit::keeps_contact(Path cells, std::span<const std::vector<Hop>> steps) {
  for (std::size_t done = 0; contact_ && done <= steps.size(); ++done) {
    if (done > 0) play(steps[done - 1], cells);
    if (!touch(cells, steps, done).holds) return false;
  }
  return true;
}

// A member is finished with its last move before the party first leaves it.
GroupPlan Audit::plan_of(const History& history) {
  Path cells = starts_of(problem_);
  GroupPlan plan;
  plan.finished_after.resize(cells.size());
  std::vector<bool> left(cells.size());
  for (std::uint32_t done = 0; done <= history.size(); ++done) {
    if (done > 0) {
      play(history[done - 1], cells);
      Step& step = plan.steps.emplace_back();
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
