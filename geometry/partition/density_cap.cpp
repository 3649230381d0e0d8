#include "geometry/partition/density_cap.hpp"

#include <numbers>
#include <unordered_map>

namespace fleetpact::partition {
namespace {

constexpr double kShareOfPacking = 0.7;
/// How full the rest of the floor may get while a run of reversible lanes is cleared.
constexpr double kShareWhileClearing = 0.8;

/// Discs that are added one by one, wherever there is still room.
class Packing {
 public:
  explicit Packing(const FlowGraph& graph)
      : graph_(graph), diameter_(2 * graph.partition().radius()), counts_(graph.parts()) {}

  const std::vector<std::size_t>& counts() const { return counts_; }

  void add_rows() {
    const Partition& partition = graph_.partition();
    const Box inner = partition.floor().bounds().grown(-diameter_ / 2);
    const double height = diameter_ * std::numbers::sqrt3 / 2;
    for (int row = 0; row * height <= inner.size().y; ++row) {
      for (int half = row % 2; half * diameter_ / 2 <= inner.size().x; half += 2) {
        const Point p = inner.low + Point{half * diameter_ / 2, row * height};
        if (partition.floor().clearance(p) >= (0.5 - 1e-9) * diameter_) add(p);
      }
    }
  }

  void add_lanes() {
    constexpr int kTries = 16;
    for (const Lane& lane : graph_.partition().lanes()) {
      for (std::size_t at = 1; at < lane.line.size(); ++at) {
        for (int step = 0; step <= kTries; ++step)
          add(between(lane.line[at - 1].position, lane.line[at].position, 1.0 * step / kTries));
      }
    }
  }

  void add_nodes() {
    for (const FlowGraph::Node& node : graph_.nodes()) add(node.position);
  }

 private:
  void add(Point p) {
    const Cell cell = cell_at(p / diameter_);
    for (int around = 0; around < 9; ++around) {
      const auto [first, last] = discs_.equal_range(cell + Cell{(around % 3) - 1, (around / 3) - 1});
      const auto overlaps = [&](const auto& disc) {
        return distance(p, disc.second) < (1 - 1e-9) * diameter_;
      };
      if (std::any_of(first, last, overlaps)) return;
    }
    // No wall fits between a disc and a node that is less than a diameter away.
    const std::vector<NodeId> near = graph_.within(p, 0.9 * diameter_);
    if (near.empty()) return;
    discs_.emplace(cell, p);
    ++counts_[graph_[near.front()].part];
  }

  const FlowGraph& graph_;
  double diameter_;
  std::unordered_multimap<Cell, Point> discs_;
  std::vector<std::size_t> counts_;
};

/// For each part, the length of the longest way through reversible lanes alone. They form a forest.
std::vector<double> longest_reversible_runs(const FlowGraph& graph) {
  struct Branch {
    std::uint32_t node;
    double length;
  };
  const std::vector<Lane>& lanes = graph.partition().lanes();
  std::unordered_map<std::uint32_t, std::vector<Branch>> branches;
  for (const Lane& lane : lanes) {
    if (lane.kind == Lane::Kind::one_way) continue;
    for (const std::size_t end : {0U, 1U}) {
      // A run ends where it opens into a room.
      if (lane.ends[end].kind != Lane::End::Kind::mouth)
        branches[lane.ends[end].node].push_back({lane.ends[1 - end].node, lane.length()});
    }
  }
  std::vector<double> longest(graph.parts());
  for (const Lane& lane : lanes) {
    if (lane.kind != Lane::Kind::reversible) continue;
    double run = lane.length();
    std::unordered_map<std::uint32_t, double> reached{{lane.ends[0].node, 0}, {lane.ends[1].node, 0}};
    for (const Lane::End& end : lane.ends) {
      double farthest = 0;
      for (std::vector<std::uint32_t> open{end.node}; !open.empty();) {
        const std::uint32_t node = open.back();
        open.pop_back();
        farthest = std::max(farthest, reached[node]);
        for (const Branch& branch : branches[node]) {
          if (reached.emplace(branch.node, reached[node] + branch.length).second) open.push_back(branch.node);
        }
      }
      run += farthest;
    }
    const std::vector<NodeId> near = graph.within(lane.middle(), graph.partition().radius());
    double& part = longest[graph[near.front()].part];
    part = std::max(part, run);
  }
  return longest;
}

}  // namespace

std::vector<DensityCap> density_caps(const FlowGraph& graph) {
  Packing packing(graph);
  packing.add_lanes();
  packing.add_rows();
  packing.add_nodes();
  const std::vector<double> runs = longest_reversible_runs(graph);

  std::vector<DensityCap> caps(graph.parts());
  for (const FlowGraph::Node& node : graph.nodes()) caps[node.part].place = node.position;
  for (std::size_t part = 0; part < caps.size(); ++part) {
    caps[part].packing = std::max<std::size_t>(1, packing.counts()[part]);
    const auto discs = static_cast<double>(caps[part].packing);
    const double aside = discs - (runs[part] / (2 * graph.partition().radius())) - 2;
    const double robots = std::min(kShareOfPacking * discs, 1 + (kShareWhileClearing * aside));
    caps[part].robots = static_cast<std::size_t>(std::max(1.0, robots));
  }
  return caps;
}

}  // namespace fleetpact::partition
