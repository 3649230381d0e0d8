#include "protocol/methods/discof/plane/places.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <unordered_set>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/plane/search.hpp"

namespace fleetpact::discof::plane {

Passages way_to_clear_vertex(const Network& network, const Intent& robot, View others) {
  const auto is_clear = [&](const Spot& spot) {
    return spot.vertex != kNoVertex && network.graph().node(spot.vertex).is_clear &&
           network.graph().node(spot.vertex).is_in_core;
  };
  const auto toll = [&](const Passage& passage, const Approach&) {
    const auto bars = [&](const Intent* other) {
      return other->robot != robot.robot &&
             network.runs_into(passage, robot.reach, other->head(), other->reach);
    };
    return std::ranges::any_of(others, bars) ? kInfinity : 0;
  };
  std::int64_t budget = is_clear(robot.head()) ? 0 : 64;
  return Search{network, robot.reach, nullptr, 0, toll, is_clear}.run(robot.head(), {}, budget);
}

Places::Places(const Network& network, const PlacesRequest& request)
    : network_(network), bystanders_(request.bystanders), buckets_(2 * network.pitch()) {
  for (const Intent* member : request.members) reach_ = std::max(reach_, member->reach);
  for (const Intent* member : request.members) add(member->head());
  const Graph& graph = network.graph();
  std::vector<Graph::Index> vertices = vertices_round(request);
  Box region;
  for (const Graph::Index vertex : vertices) region.add(graph.node(vertex).at);
  for (const Intent* member : request.members) {
    if (member->goal && region.grown(network.pitch()).contains(*member->goal))
      offer(network.spot_at(*member->goal), 0.94);
  }
  std::erase_if(vertices, [&](Graph::Index vertex) {
    return !graph.node(vertex).is_clear || !graph.node(vertex).is_in_core;
  });
  if (request.seed) Random(*request.seed).shuffle(vertices);
  if (network.has_lanes())
    std::ranges::stable_partition(vertices,
                                  [&](Graph::Index vertex) { return graph.leaving(vertex).size() != 2; });
  for (const Graph::Index vertex : vertices) offer(network.spot(vertex), request.spacing);

  std::vector<std::tuple<double, Graph::Index, Graph::Index, Passages>> links;
  for (Graph::Index from = 0; from < spots_.size(); ++from) {
    std::vector<std::pair<Graph::Index, Passages>> found;
    find_ways(from, found);
    for (auto& [to, way] : found) {
      const double length = length_of(way);
      links.emplace_back(length, from, to, std::move(way));
    }
  }
  std::ranges::stable_sort(links, {}, [](const auto& each) { return std::get<0>(each); });
  degrees_.resize(spots_.size());
  for (auto& [length, from, to, way] : links) link(from, to, std::move(way));
}

void Places::add(const Spot& spot) {
  const auto place = static_cast<Graph::Index>(spots_.size());
  buckets_.add(spot.at, place);
  if (spot.zone != 0) by_zone_.emplace(spot.zone, place);
  spots_.push_back(spot);
  if (spot.vertex != kNoVertex) return;
  for (const Link& link : network_.own_links(spot.at, reach_, &Graph::Edge::from))
    entries_.emplace(link.to.vertex, Link{spot, link.length});
}

void Places::offer(const Spot& spot, double spacing) {
  bool is_taken = by_zone_.contains(spot.zone);
  buckets_.visit_near(spot.at, spacing * network_.apart(reach_, reach_),
                      [&](Graph::Index) { is_taken = true; });
  if (!is_taken) add(spot);
}

std::vector<Graph::Index> Places::vertices_round(const PlacesRequest& request) const {
  const Graph& graph = network_.graph();
  std::vector<Graph::Index> found;
  std::unordered_set<Graph::Index> seen;
  const auto visit = [&](Graph::Index vertex) {
    if (seen.insert(vertex).second) found.push_back(vertex);
  };
  for (const Intent* member : request.members)
    network_.visit_links(member->head(), reach_, [&](const Link& link) { visit(link.to.vertex); });
  for (std::size_t done = 0; done < found.size() && found.size() < request.vertices; ++done) {
    for (const Graph::Edge& edge : graph.leaving(found[done])) {
      if (Network::has_room(edge, reach_)) visit(edge.to);
    }
  }
  return found;
}

bool Places::is_barred(const Passage& passage) const {
  return std::ranges::any_of(bystanders_, [&](const Intent* other) {
    return network_.runs_into(passage, reach_, other->head(), other->reach);
  });
}

std::vector<Graph::Index> Places::touched_by(const Passage& passage) const {
  std::vector<Graph::Index> touched;
  const auto check = [&](Graph::Index place) {
    if (network_.runs_into(passage, reach_, spots_[place], reach_)) touched.push_back(place);
  };
  buckets_.visit_near(passage.to.at, passage.length() + network_.apart(reach_, reach_), check);
  if (const auto holder = by_zone_.find(passage.to.zone); holder != by_zone_.end()) check(holder->second);
  return touched;
}

/// Dijkstra's search. A way that has touched another place can only end there.
void Places::find_ways(Graph::Index from, std::vector<std::pair<Graph::Index, Passages>>& found) const {
  struct Reached {
    Passage passage;
    std::size_t parent = 0;
    Graph::Index bound_for = 0;
  };
  std::vector<Reached> reached{{{spots_[from], spots_[from]}, 0, from}};
  std::set<std::pair<double, std::size_t>> leads{{0, 0}};
  std::set<std::pair<Graph::Index, Graph::Index>> closed;
  const std::size_t most = network_.has_lanes() ? 1000 : 80;
  while (!leads.empty() && closed.size() < most) {
    const auto [cost, at] = leads.extract(leads.begin()).value();
    const Reached last = reached[at];
    if (!closed.emplace(last.passage.to.vertex, last.bound_for).second) continue;
    if (last.bound_for != from && last.passage.to.at == spots_[last.bound_for].at) {
      Passages& way = found.emplace_back(last.bound_for, Passages()).second;
      for (std::size_t back = at; back != 0; back = reached[back].parent)
        way.push_back(reached[back].passage);
      std::ranges::reverse(way);
      continue;
    }
    const auto follow = [&, so_far = cost, parent = at](const Link& link) {
      Reached next{{last.passage.to, link.to}, parent, last.bound_for};
      buckets_.visit_near(link.to.at, 0, [&](Graph::Index) { next.passage.docks = true; });
      for (const Graph::Index place : touched_by(next.passage)) {
        if (place == from || place == next.bound_for) continue;
        if (next.bound_for != from) return;
        next.bound_for = place;
      }
      if (is_barred(next.passage)) return;
      leads.emplace(so_far + link.length, reached.size());
      reached.push_back(next);
    };
    network_.visit_links(last.passage.to, reach_, follow);
    const auto [first, end] = entries_.equal_range(last.passage.to.vertex);
    for (auto entry = first; entry != end; ++entry) follow(entry->second);
  }
}

/// The way back is the same one where it can be, so that Push and Pull can undo any move.
void Places::link(Graph::Index from, Graph::Index to, Passages way) {
  if (ways_.contains({from, to}) || std::max(degrees_[from], degrees_[to]) + 2 >= FewVertices::kMost) return;
  if (std::ranges::none_of(way, [&](const Passage& passage) { return network_.is_one_way(passage); })) {
    Passages back;
    for (const Passage& passage : std::views::reverse(way)) back.push_back({passage.to, passage.from});
    back.back().docks = true;
    if (ways_.emplace(std::pair(to, from), std::move(back)).second) ++degrees_[to];
  }
  ways_.emplace(std::pair(from, to), std::move(way));
  ++degrees_[from];
}

Graph Places::graph(bool two_way_only) const {
  std::vector<Graph::Node> nodes;
  nodes.reserve(spots_.size());
  for (const Spot& spot : spots_) nodes.push_back({spot.at});
  std::vector<Graph::Edge> edges;
  for (const auto& [ends, way] : ways_) {
    if (!two_way_only || ways_.contains({ends.second, ends.first}))
      edges.push_back({ends.first, ends.second});
  }
  return {std::move(nodes), std::move(edges)};
}

}  // namespace fleetpact::discof::plane
