// The last resort of a coupling group: Zhang, Kim and Fainekos, "DisCoF: Cooperative Pathfinding in
// Distributed Systems with Limited Sensing and Communication Range", section 4, which builds on
// de Wilde, ter Mors and Witteveen, "Push and Rotate". See docs/push-and-pull.md.
#pragma once

#include <cstdint>

#include "protocol/methods/discof/group/problem.hpp"

namespace fleetpact::discof {

struct PushLimits {
  /// Counted work: about one for each cell that a search visits, and for each pair of members compared.
  std::uint64_t budget = 1'000'000'000;
  /// The most moves that a plan may hold before it is shortened. It bounds the steps too.
  std::uint64_t moves = 4'000'000;
};

/// Within the limits, solves every solvable problem that leaves two cells of its component free. It gives
/// up on a graph with one-way edges.
Solution push_and_pull(const GroupProblem& problem, const PushLimits& limits = {});

/// Whether push_and_pull would say `unsolvable`, for the price of a few passes over the component.
bool proved_unsolvable(const GroupProblem& problem);

}  // namespace fleetpact::discof
