// What a coupling group has to solve, and the shape of an answer.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/graph/graph.hpp"

namespace fleetpact::discof {

struct Member {
  Vertex start;
  /// Where it must stand when the plan ends; no two are equal. Without one it may end anywhere.
  std::optional<Vertex> goal;
  /// Left on its goal earlier, and perhaps out of range now. The group comes within range before it
  /// moves this member, and need not stay in contact with it.
  bool finished = false;
};

struct GroupProblem {
  Graph graph;  ///< Members on two of its vertices never touch, nor does one on an edge touch a third.
  std::vector<Member> members;  ///< In one component of the graph, the most urgent first.
  /// λ. Members at most this many steps apart are in contact, and contact is transitive. Empty under
  /// the central arbiter, which reaches everybody.
  std::optional<int> range;
  std::uint64_t seed = 0;
};

/// One member's step to a neighbouring cell.
struct Move {
  std::uint32_t member = 0;
  Vertex to;

  friend bool operator==(const Move&, const Move&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.member, self.to); }
};

/// Moves that may be made at once. One may follow another into the cell that it leaves, but they
/// neither swap nor close a cycle, so the step can also be made piecemeal, from the front of each chain.
using GroupStep = std::vector<Move>;

struct JointPlan {
  std::vector<GroupStep> steps;
  /// For each member, how many steps are over when it is finished: from then on the others may go out
  /// of its range. Until then it is in contact with all the unfinished ones between any two steps
  /// (lemma 4), and every member relays. A finished member may be moved again. It is then in contact
  /// before and after each of its moves, and is left only where it could end.
  std::vector<std::uint32_t> finished_after;
  /// In rising order, the steps after which that contact does not hold. Nearly always empty.
  std::vector<std::uint32_t> out_of_contact;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.steps, self.finished_after, self.out_of_contact);
  }
};

struct Solution {
  enum class Kind : std::uint8_t {
    solved,
    unsolvable,  ///< Proved: no sequence of moves brings these members to their goals.
    gave_up      ///< Out of budget, or outside what the solver is complete for.
  };

  Kind kind = Kind::gave_up;
  JointPlan plan;
};

}  // namespace fleetpact::discof
