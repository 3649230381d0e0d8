#include "geometry/plane/segment_graph.hpp"

#include <algorithm>
#include <limits>

namespace fleetpact {

SegmentGraph::Vertex SegmentGraph::RobotPath::vertex_at(Stretch step) const {
  return static_cast<Vertex>(std::ranges::upper_bound(cuts, step) - cuts.begin());
}

SegmentGraph::SegmentGraph(std::size_t robots, std::span<const LabelledObstacle> obstacles) : paths_(robots) {
  for (const LabelledObstacle& obstacle : obstacles) {
    segments_.push_back(obstacle.segments);
    labels_.push_back(obstacle.label);
    for (const Segment& segment : obstacle.segments) {
      paths_[segment.robot].cuts.push_back(segment.first);
      paths_[segment.robot].cuts.push_back(segment.last + 1);
    }
  }
  for (RobotPath& path : paths_) {
    std::ranges::sort(path.cuts);
    path.cuts.erase(std::ranges::unique(path.cuts).begin(), path.cuts.end());
  }
  for (std::uint32_t obstacle = 0; obstacle < segments_.size(); ++obstacle) {
    for (const std::size_t side : {0, 1}) {
      const Segment& from = segments_[obstacle][side];
      const Segment& to = segments_[obstacle][1 - side];
      paths_[from.robot].edges.push_back({paths_[from.robot].vertex_at(from.last), obstacle, to.robot,
                                          paths_[to.robot].vertex_at(to.first), to.last});
    }
  }
  for (RobotPath& path : paths_) {
    std::ranges::sort(path.edges, [](const LabelEdge& a, const LabelEdge& b) {
      return a.tail != b.tail ? a.tail > b.tail : a.obstacle < b.obstacle;
    });
  }
}

SegmentGraph::Check SegmentGraph::check_flip(std::size_t obstacle, std::span<const Stretch> progress) const {
  const std::size_t leading = segments_[obstacle][0].robot == labels_[obstacle] ? 0 : 1;
  const Segment& loser = segments_[obstacle][leading];
  const Segment& winner = segments_[obstacle][1 - leading];
  const Vertex tail = paths_[winner.robot].vertex_at(winner.last);

  // Path sequence edges lead on from any vertex, so it is enough to know each robot's earliest reached.
  struct Reached {
    Vertex earliest = std::numeric_limits<Vertex>::max();
    std::uint32_t edges_followed = 0;
  };
  std::vector<Reached> reached(paths_.size());
  Check check{.concerned = {winner.robot}};
  std::vector<std::uint32_t> open;
  const auto reach = [&](std::uint32_t robot, Vertex head) {
    // A robot that may not begin a vertex stands in the one before, and so does not finish that either.
    const Vertex vertex = std::max(head - 1, paths_[robot].vertex_at(progress[robot]));
    if (vertex >= reached[robot].earliest) return;
    if (robot != winner.robot && reached[robot].earliest == Reached{}.earliest)
      check.concerned.push_back(robot);
    reached[robot].earliest = vertex;
    open.push_back(robot);
    check.closes_cycle = check.closes_cycle || (robot == winner.robot && vertex <= tail);
  };

  reach(loser.robot, paths_[loser.robot].vertex_at(loser.first));
  for (std::size_t next = 0; next < open.size() && !check.closes_cycle; ++next) {
    const std::uint32_t robot = open[next];
    const std::vector<LabelEdge>& edges = paths_[robot].edges;
    for (Reached& own = reached[robot];
         own.edges_followed < edges.size() && edges[own.edges_followed].tail >= own.earliest;) {
      const LabelEdge& edge = edges[own.edges_followed++];
      if (labels_[edge.obstacle] == robot && edge.obstacle != obstacle && progress[edge.to] < edge.last) {
        reach(edge.to, edge.head);
      }
    }
  }
  return check;
}

}  // namespace fleetpact
