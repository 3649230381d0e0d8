#include "protocol/methods/discof/plane/cost_field.hpp"

#include <algorithm>
#include <queue>

namespace fleetpact::discof::plane {

CostField::CostField(const Network& network, const Intent& robot, std::vector<Toll> tolls)
    : network_(network),
      reach_(robot.reach),
      speed_(robot.speed),
      goal_(network.spot_at(*robot.goal)),
      tolls_(std::move(tolls)),
      costs_(network.graph().size(), std::numeric_limits<float>::infinity()) {
  const Graph& graph = network.graph();
  using Lead = std::pair<float, Graph::Index>;
  std::priority_queue<Lead, std::vector<Lead>, std::greater<>> leads;
  const auto reach = [&](Graph::Index vertex, double exact) {
    const auto cost = static_cast<float>(exact);
    if (cost >= costs_[vertex]) return;
    costs_[vertex] = cost;
    leads.emplace(cost, vertex);
  };
  for (const Graph::Index vertex : graph.near(goal_.at, kAtGoal)) reach(vertex, 0);
  if (leads.empty()) {
    for (const Link& link : network.own_links(goal_.at, reach_, &Graph::Edge::from)) {
      entries_.push_back(link.to.vertex);
      reach(link.to.vertex, link.cost(speed_) + toll_on({link.to, goal_}));
    }
  }
  while (!leads.empty()) {
    const auto [cost, vertex] = leads.top();
    leads.pop();
    if (cost > costs_[vertex]) continue;
    for (const Graph::Edge& edge : graph.entering(vertex)) {
      if (costs_[edge.from] <= cost || !Network::has_room(edge, reach_)) continue;
      const double toll = tolls_.empty() ? 0 : toll_on({network.spot(edge.from), network.spot(vertex)});
      reach(edge.from, cost + Link{{}, edge.length, edge.speed}.cost(speed_) + toll);
    }
  }
}

/// It is paid once, on the way in.
double CostField::toll_on(const Passage& passage) const {
  double metres = 0;
  for (const Toll& toll : tolls_) {
    if (meets(passage, toll.spot, toll.apart) && !meets({passage.from, passage.from}, toll.spot, toll.apart))
      metres += toll.metres;
  }
  return metres;
}

bool CostField::leads_to_goal(const Spot& spot) const {
  if (spot.vertex != kNoVertex) return std::ranges::count(entries_, spot.vertex) > 0;
  return !is_goal(spot) && network_.is_in_reach(spot.at, goal_.at, reach_);
}

std::optional<std::pair<Passage, double>> CostField::cheapest(const Spot& spot) const {
  std::optional<std::pair<Passage, double>> best;
  visit_passages(spot, [&](const Passage& passage, double cost) {
    cost += from(passage.to);
    if (cost < (best ? best->second : kInfinity)) best = {passage, cost};
  });
  return best;
}

double CostField::from(const Spot& spot) const {
  if (spot.vertex != kNoVertex) return costs_[spot.vertex];
  if (is_goal(spot)) return 0;
  const auto best = cheapest(spot);
  return best ? best->second : kInfinity;
}

std::optional<Passage> CostField::next(const Spot& spot) const {
  const auto best = is_goal(spot) ? std::nullopt : cheapest(spot);
  return best ? std::optional(best->first) : std::nullopt;
}

}  // namespace fleetpact::discof::plane
