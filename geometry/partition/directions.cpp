#include "geometry/partition/directions.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "geometry/partition/frontier.hpp"
#include "geometry/plane/box_tree.hpp"

namespace fleetpact::partition {
namespace {

/// A lane, entered at one of its ends.
struct Arc {
  std::size_t lane = 0;
  std::size_t entry = 0;
};

Point course_of(const Lane& lane) { return unit(lane.line.back().position - lane.line.front().position); }

BoxTree tree_of_middles(std::span<const Lane> lanes) {
  std::vector<Box> middles;
  for (const Lane& lane : lanes) middles.push_back(Box::around(lane.middle(), 0));
  return BoxTree(middles);
}

class Network {
 public:
  explicit Network(std::span<Lane> lanes)
      : lanes_(lanes), middles_(tree_of_middles(lanes)), entries_(lanes.size()), is_bridge_(lanes.size()) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      lengths_.push_back(lanes[lane].length());
      for (const std::size_t end : {0U, 1U}) arcs_[lanes[lane].ends[end].node].push_back({lane, end});
    }
  }

  void assign() {
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      if (lanes_[lane].kind == Lane::Kind::covered || entries_[lane]) continue;
      const std::size_t entry = preferred_entry(lane);
      is_bridge_[lane] = !close_cycle({lane, entry}) && !close_cycle({lane, 1 - entry});
    }
    for (std::size_t at = 0; at < lanes_.size(); ++at) {
      if (entries_[at]) lanes_[at].kind = Lane::Kind::one_way;
      if (entries_[at] != 1U) continue;
      std::ranges::reverse(lanes_[at].line);
      std::ranges::reverse(lanes_[at].ends);
    }
  }

 private:
  std::uint32_t tail(Arc arc) const { return lanes_[arc.lane].ends[arc.entry].node; }
  std::uint32_t head(Arc arc) const { return lanes_[arc.lane].ends[1 - arc.entry].node; }

  /// Against the lanes beside it, so that aisles alternate.
  std::size_t preferred_entry(std::size_t lane) const {
    constexpr double kBeside = 40;  // In half-widths of the lane.
    const Point middle = lanes_[lane].middle();
    const Point course = course_of(lanes_[lane]);
    double agreement = 0;
    std::vector<std::uint32_t> near =
        middles_.meeting(Box::around(middle, kBeside * lanes_[lane].line.front().clearance));
    std::ranges::sort(near);
    for (const std::uint32_t other : near) {
      if (!entries_[other]) continue;
      const Point apart = lanes_[other].middle() - middle;
      const Point theirs = (entries_[other] == 0U ? 1 : -1) * course_of(lanes_[other]);
      const double aside = cross(course, unit(apart));
      agreement += dot(course, theirs) * aside * aside / dot(apart, apart);
    }
    return agreement > 0 ? 1 : 0;
  }

  /// Directs the shortest cycle that starts with `first`, if there is one.
  bool close_cycle(Arc first) {
    if (arcs_[tail(first)].size() == 1) return false;
    Frontier frontier;
    frontier.offer(head(first), std::nullopt, 0);
    std::unordered_map<NodeId, Arc> reached_by{{head(first), first}};
    std::optional<Frontier::Visit> visit = frontier.next();
    for (; visit && visit->node != tail(first); visit = frontier.next()) {
      for (const Arc arc : arcs_[visit->node]) {
        if (arc.lane == first.lane || is_bridge_[arc.lane] || entries_[arc.lane] == 1 - arc.entry) continue;
        if (frontier.offer(head(arc), visit->node, visit->cost + lengths_[arc.lane]))
          reached_by[head(arc)] = arc;
      }
    }
    if (!visit) return false;
    for (Arc arc = reached_by.at(tail(first));; arc = reached_by.at(tail(arc))) {
      if (lanes_[arc.lane].kind != Lane::Kind::covered) entries_[arc.lane] = arc.entry;
      if (arc.lane == first.lane) return true;
    }
  }

  std::span<Lane> lanes_;
  BoxTree middles_;
  std::vector<double> lengths_;
  std::unordered_map<std::uint32_t, std::vector<Arc>> arcs_;  ///< By the node that they leave.
  std::vector<std::optional<std::size_t>> entries_;           ///< For each lane that has a direction.
  std::vector<bool> is_bridge_;
};

}  // namespace

void assign_directions(std::span<Lane> lanes) { Network(lanes).assign(); }

}  // namespace fleetpact::partition
