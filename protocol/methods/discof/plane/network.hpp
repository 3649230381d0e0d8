// What all the robots of a run in the plane have in common: the graph, and when bodies on it touch. Each
// could have worked it out alone.
#pragma once

#include <memory>
#include <tuple>

#include "protocol/core/method.hpp"
#include "protocol/core/weak_cache.hpp"
#include "protocol/methods/discof/plane/intent.hpp"

namespace fleetpact::discof::plane {

class CostField;

struct Options {
  int horizon = 12;  ///< β, in pitches.
  bool push_and_pull_only = false;
};

/// A way out of a spot.
struct Link {
  Spot to;
  double length = 0;
  double speed = kInfinity;  ///< The limit.

  /// Costs are metres at a robot's top speed.
  double cost(double top_speed) const { return length * std::max(1.0, top_speed / speed); }
};

class Network {
 public:
  /// `setting` has a plane, and the fleet's kinds of body.
  Network(const Setting& setting, Options options);

  const Setting& setting() const { return setting_; }
  const Options& options() const { return options_; }
  const Graph& graph() const { return graph_; }
  bool has_lanes() const { return setting_.map.lanes != nullptr; }
  double pitch() const { return pitch_; }
  /// At least one.
  std::int64_t ticks(double seconds) const;
  double seconds(std::int64_t ticks) const { return static_cast<double>(ticks) * setting_.tick_seconds; }
  /// How far another body may be sensed from where it is meant to be.
  double sensing_error() const;

  Spot spot(Graph::Index vertex) const { return {graph_.node(vertex).at, vertex, graph_.node(vertex).zone}; }
  Spot spot_at(Point place) const;
  bool may_stop(const Spot& spot) const {
    return spot.vertex == kNoVertex || graph_.node(spot.vertex).may_stop;
  }
  bool is_one_way(const Passage& passage) const;
  /// Whether two robots that both took it, or one that touches it, could be wedged for good.
  bool is_contested(const Passage& passage) const;
  /// Whether it keeps to the lanes, and a body with that reach clear of the walls.
  bool is_drivable(const Passage& passage, double reach) const;

  static bool has_room(const Graph::Edge& edge, double reach) {
    return edge.room >= reach - (kTouchDepth / 2);
  }
  /// Calls `visit` with each Link that a body with that reach can take.
  void visit_links(const Spot& from, double reach, const auto& visit) const {
    if (from.vertex == kNoVertex) {
      for (const Link& link : own_links(from.at, reach, &Graph::Edge::to)) visit(link);
      return;
    }
    for (const Graph::Edge& edge : graph_.leaving(from.vertex)) {
      if (has_room(edge, reach)) visit(Link{spot(edge.to), edge.length, edge.speed});
    }
  }
  /// How a place is joined to the graph: to the vertices that are `Edge::to` for it, or `Edge::from`.
  std::vector<Link> own_links(Point place, double reach, Graph::Index Graph::Edge::*end) const;
  /// Whether a robot can drive straight from one place of its own to another.
  bool is_in_reach(Point from, Point to, double reach) const;

  /// How far two bodies keep their origins apart.
  double apart(double reach, double other) const { return sizes_.radius(reach) + sizes_.radius(other); }
  /// Whether a body on `passage` runs into one that stands on `spot`. One that starts too near may move away.
  bool runs_into(const Passage& passage, double reach, const Spot& spot, double other) const;

  /// Whether it holds much more than it needs, as it does in a manoeuvre or a group's plan.
  bool is_committed(const Intent& robot) const {
    return length_of(robot.passages) > robot.lookahead + (3 * pitch_);
  }

  /// For a robot with a goal, and no tolls.
  std::shared_ptr<const CostField> field_for(const Intent& robot) const;

 private:
  std::vector<const Graph::Edge*> lanes_under(Point place) const;
  bool is_clear_of_walls(const Segment& line, double reach) const;

  Setting setting_;
  Options options_;
  BodySizes sizes_;
  Graph graph_;
  double longest_link_;
  double pitch_;
  mutable WeakCache<std::tuple<double, double, double, double>, CostField> fields_;
};

/// Whether a body on one is in the way of a body on the other, if they need to be `apart`.
bool meets(const Passage& a, const Passage& b, double apart);
bool meets(const Passage& passage, const Spot& spot, double apart);

/// What is assumed of a body that has said nothing: it keeps its velocity for a while, and makes no way.
Intent presumed_intent(const Network& network, RobotId robot, Point at, Point velocity, double reach);

}  // namespace fleetpact::discof::plane
