// The segment graph (Coskun, O'Kane and Valtorta, definition 3).
//
// Each robot's path is cut wherever one of its collision segments starts or finishes, and each part is a
// vertex. An edge says that one part must be done before another begins: path sequence edges run along each
// path, and each obstacle (a critical section) adds an obstacle-label edge from the last part of the robot
// that passes first to the first part of the other.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/plane/envelope.hpp"

namespace fleetpact {

class SegmentGraph {
 public:
  /// One robot's collision segment. Robots are numbered from 0.
  struct Segment {
    std::uint32_t robot = 0;
    Stretch first = 0;
    Stretch last = 0;
  };

  struct LabelledObstacle {
    std::array<Segment, 2> segments;
    std::uint32_t label = 0;  ///< The robot that passes first.
  };

  struct Check {
    bool closes_cycle = false;
    /// The robots whose labels and progress the answer rests on.
    std::vector<std::uint32_t> concerned;
  };

  SegmentGraph(std::size_t robots, std::span<const LabelledObstacle> obstacles);

  /// How many vertices a robot has, given that its path runs on before and after all its segments.
  std::size_t vertices(std::uint32_t robot) const { return paths_[robot].cuts.size() + 1; }
  /// An obstacle is named by its place in the list that the graph was built from.
  void relabel(std::size_t obstacle, std::uint32_t label) { labels_[obstacle] = label; }

  /// Whether flipping an obstacle would put its edge on a cycle of the active subgraph, when each robot is at
  /// the stretch `progress`. It follows only the edges that lead on from the flipped one, each at most once.
  /// Other cycles are harmless: robots that follow one another make them from the start.
  Check check_flip(std::size_t obstacle, std::span<const Stretch> progress) const;

 private:
  using Vertex = std::uint32_t;  ///< Numbered along one robot's path.

  /// Each obstacle has one of these in either direction, and its label says which is in the graph.
  struct LabelEdge {
    Vertex tail = 0;
    std::uint32_t obstacle = 0;
    std::uint32_t to = 0;
    Vertex head = 0;
    Stretch last = 0;  ///< Of the head's collision segment. Beyond it, the edge is history.
  };

  struct RobotPath {
    std::vector<Stretch> cuts;
    std::vector<LabelEdge> edges;  ///< The latest tail first.

    Vertex vertex_at(Stretch step) const;
  };

  std::vector<RobotPath> paths_;
  std::vector<std::array<Segment, 2>> segments_;
  std::vector<std::uint32_t> labels_;
};

}  // namespace fleetpact
