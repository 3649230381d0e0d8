// Checks a group's plan against the promises in problem.hpp. It shares no code with the planners.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "geometry/grid/distance_field.hpp"
#include "protocol/methods/discof/group/problem.hpp"

namespace fleetpact::discof::testing {

class Validator {
 public:
  /// `within` says how far from its goal each member may end; empty means on it.
  Validator(const GroupProblem& problem, const JointPlan& plan, std::vector<int> within = {})
      : problem_(problem), plan_(plan), within_(std::move(within)) {
    within_.resize(problem.members.size());
    for (const Member& member : problem.members) cells_.push_back(member.start);
  }

  /// What is wrong with the plan, or nothing.
  std::string fault() {
    if (plan_.finished_after.size() != cells_.size()) return "finished_after has the wrong size";
    for (std::uint32_t done = 0; done <= plan_.steps.size(); ++done) {
      if (done > 0) {
        if (std::string fault = make(plan_.steps[done - 1]); !fault.empty()) return fault;
      }
      const bool excused = done > 0 && std::ranges::binary_search(plan_.out_of_contact, done - 1);
      if (problem_.range && !excused && !in_contact(needed(done), *problem_.range)) return "contact is lost";
    }
    for (std::size_t member = 0; member < cells_.size(); ++member) {
      if (!may_end(member)) return "a goal is missed";
    }
    return {};
  }

 private:
  bool may_end(std::size_t member) const {
    const std::optional<Cell>& goal = problem_.members[member].goal;
    if (!goal || goal == cells_[member]) return true;
    return within_[member] > 0 &&
           DistanceField(*problem_.graph.grid(), *goal)(cells_[member]) <= within_[member];
  }

  std::string make(const GroupStep& step) {
    if (step.empty()) return "a step is empty";
    std::set<std::uint32_t> movers;
    for (const Move& move : step) {
      if (move.member >= cells_.size() || !movers.insert(move.member).second) return "a mover is wrong";
      if (!problem_.graph.grid()->is_free(move.to) || manhattan(cells_[move.member], move.to) != 1)
        return "a move is illegal";
    }
    // A legal step can be made piecemeal, each move into an empty cell.
    for (GroupStep waiting = step; !waiting.empty();) {
      const auto move =
          std::ranges::find_if(waiting, [&](Move m) { return std::ranges::count(cells_, m.to) == 0; });
      if (move == waiting.end()) return "moves collide or form a cycle";
      cells_[move->member] = move->to;
      waiting.erase(move);
    }
    return {};
  }

  /// The members that must be in contact when `done` steps are over.
  std::set<std::size_t> needed(std::uint32_t done) const {
    std::set<std::size_t> members;
    for (std::size_t member = 0; member < cells_.size(); ++member) {
      if (done < plan_.finished_after[member] || !may_end(member)) members.insert(member);
    }
    for (std::size_t step = done == 0 ? 0 : done - 1; step <= done && step < plan_.steps.size(); ++step) {
      for (const Move& move : plan_.steps[step])
        members.insert(std::min<std::size_t>(move.member, cells_.size() - 1));
    }
    return members;
  }

  bool in_contact(const std::set<std::size_t>& members, int range) const {
    if (members.empty()) return true;
    const Grid& grid = *problem_.graph.grid();
    // How many more steps a signal travels from each cell. Every member that hears it repeats it.
    std::vector<int> strength(grid.area(), -1);
    std::vector<bool> occupied(grid.area());
    for (const Cell cell : cells_) occupied[grid.index(cell)] = true;
    std::vector<Cell> open{cells_[*members.begin()]};
    strength[grid.index(open.front())] = range;
    for (std::size_t at = 0; at < open.size(); ++at) {
      const int left = strength[grid.index(open[at])];
      for (const Cell next : grid.neighbours(open[at])) {
        const int heard = occupied[grid.index(next)] ? range : left - 1;
        if (left == 0 || heard <= strength[grid.index(next)]) continue;
        strength[grid.index(next)] = heard;
        open.push_back(next);
      }
    }
    return std::ranges::all_of(members,
                               [&](std::size_t member) { return strength[grid.index(cells_[member])] >= 0; });
  }

  const GroupProblem& problem_;
  const JointPlan& plan_;
  std::vector<int> within_;
  std::vector<Cell> cells_;
};

inline std::string fault_in(const GroupProblem& problem, const JointPlan& plan,
                            std::vector<int> within = {}) {
  return Validator(problem, plan, std::move(within)).fault();
}

}  // namespace fleetpact::discof::testing
