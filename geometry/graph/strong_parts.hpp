// The graph algorithms that Boost does for us. They are slow to compile, so they stay in one file.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace fleetpact::partition {

using NodeId = std::uint32_t;
using Edge = std::pair<NodeId, NodeId>;

/// Of each connected piece of a directed graph, keeps the largest strongly connected component as a part.
/// Returns each node's part, if it has one. Parts are numbered in the order of their first nodes.
/// `edges` are sorted by their tails.
std::vector<std::optional<std::uint32_t>> strong_parts(std::size_t nodes, std::span<const Edge> edges);

}  // namespace fleetpact::partition
