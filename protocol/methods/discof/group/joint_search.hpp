// A bounded search over the joint positions of a group, with lazy successors: Okumura, "LaCAM:
// Search-Based Algorithm for Quick Multi-Agent Pathfinding", AAAI 2023.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "geometry/graph/steps_to.hpp"
#include "protocol/methods/discof/group/problem.hpp"

namespace fleetpact::discof {

struct SearchLimits {
  /// Counted work: each joint step that is tried costs one for each member.
  std::uint64_t budget = 200'000;
  /// Cells that no member may enter.
  std::vector<Vertex> avoid{};
  /// For each member, how far from its goal it may end. Empty means 0 for all: the whole way.
  std::vector<int> within{};
  /// For each member, the distances to its goal. Those that are missing are computed.
  std::vector<std::shared_ptr<const StepsTo>> distances{};
};

/// The plan ends as soon as every member is within its bound, and never breaks contact. `unsolvable`
/// means that all positions were tried and that no limit, nor the ban on rotating cycles, hid any.
Solution joint_search(const GroupProblem& problem, const SearchLimits& limits);

}  // namespace fleetpact::discof
