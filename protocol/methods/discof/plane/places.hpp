// The graph on which a coupling group plans. Its solvers move robots from vertex to vertex, and know only
// that two cannot share one. So it has just those spots on which bodies are clear of each other, its
// *places*, and for edges the ways between two of them that touch no third.
#pragma once

#include <map>

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

struct PlacesRequest {
  View members;  ///< Their heads are the first places, in order.
  View bystanders;
  std::size_t vertices = 0;             ///< How many of those nearest to the members it may use.
  double spacing = 1;                   ///< Of the other places, in units of what two bodies need.
  std::optional<std::uint64_t> seed{};  ///< Draws those at random, and not from the members outwards.
};

/// A short way from a robot's head to a vertex that touches no other lane. Empty if it is on one, or `others`
/// bar every way. A head anywhere else is a poor place, since it bars the ways that pass it.
Passages way_to_clear_vertex(const Network& network, const Intent& robot, View others);

class Places {
 public:
  Places(const Network& network, const PlacesRequest& request);

  const std::vector<Spot>& spots() const { return spots_; }
  /// With all its edges, or just those that can be driven both ways.
  Graph graph(bool two_way_only) const;
  /// For one of those edges.
  const Passages& way(Graph::Index from, Graph::Index to) const { return ways_.at({from, to}); }

 private:
  void add(const Spot& spot);
  void offer(const Spot& spot, double spacing);
  std::vector<Graph::Index> vertices_round(const PlacesRequest& request) const;
  bool is_barred(const Passage& passage) const;
  std::vector<Graph::Index> touched_by(const Passage& passage) const;
  void find_ways(Graph::Index from, std::vector<std::pair<Graph::Index, Passages>>& found) const;
  void link(Graph::Index from, Graph::Index to, Passages way);

  const Network& network_;
  View bystanders_;
  double reach_ = 0;  ///< Of the largest member.
  std::vector<Spot> spots_;
  PointBuckets buckets_;
  std::map<std::uint32_t, Graph::Index> by_zone_;
  std::multimap<Graph::Index, Link> entries_;  ///< From vertices to the places that are none.
  std::map<std::pair<Graph::Index, Graph::Index>, Passages> ways_;
  std::vector<std::size_t> degrees_;
};

}  // namespace fleetpact::discof::plane
