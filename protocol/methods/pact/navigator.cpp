#include "protocol/methods/pact/navigator.hpp"

#include "geometry/partition/frontier.hpp"

namespace fleetpact::pact {
namespace {

using partition::FlowGraph;
using partition::Frontier;
using partition::NodeId;

/// In radii of detour, for each move that runs into such a robot.
constexpr double kStandingToll = 3;
constexpr double kImmobileToll = 100;
/// In radii: what a way keeps from walls and robots where it can.
constexpr double kBerth = 0.1;

/// A* for one trip.
class Search {
 public:
  Search(const FlowGraph& graph, const Trip& trip)
      : graph_(graph), trip_(trip), radius_(graph.partition().radius()) {}

  std::optional<Polyline> run() const {
    const std::optional<std::vector<NodeId>> trail = cheapest_trail();
    if (!trail) return std::nullopt;
    Polyline way{trip_.from};
    for (const NodeId node : *trail) way.push_back(graph_[node].position);
    way.push_back(trip_.to);
    return pulled_taut(way, [&](std::size_t first, std::size_t last) {
      return may_cut({way[first], way[last]}, std::span(*trail).subspan(first, last - first - 1));
    });
  }

 private:
  static bool is_along_wall(const partition::Place& place) {
    return place.kind == partition::RegionKind::flow && place.direction != Point{};
  }

  double toll_of(const Segment& move) const {
    const auto hits = [&](std::span<const Disc> discs) {
      return static_cast<double>(std::ranges::count_if(discs, [&](const Disc& disc) {
        return runs_into(move, disc.centre, trip_.radius + disc.radius + (kBerth * radius_));
      }));
    };
    return radius_ * ((kStandingToll * hits(trip_.standing)) + (kImmobileToll * hits(trip_.immobile)));
  }

  /// Keeping close to the wall leaves the other lane of a corridor to those who come the other way.
  double cost_of(Point from, NodeId node) const {
    const auto& [to, place, part] = graph_[node];
    const double stretch = is_along_wall(place) && place.clearance > 1.5 * radius_ ? 1.5 : 1;
    return (stretch * distance(from, to)) + toll_of({from, to});
  }

  std::optional<std::vector<NodeId>> cheapest_trail() const {
    // An estimate that is a little too high spares the search most of a large room.
    constexpr double kHaste = 1.15;
    const std::vector<NodeId> ends = graph_.approaches(trip_.to, trip_.radius);
    Frontier frontier;
    const auto offer = [&](NodeId node, std::optional<NodeId> parent, double cost) {
      frontier.offer(node, parent, cost, kHaste * distance(graph_[node].position, trip_.to));
    };
    for (const NodeId node : graph_.exits(trip_.from, trip_.radius)) {
      if (!ends.empty() && graph_[node].part == graph_[ends.front()].part)
        offer(node, std::nullopt, cost_of(trip_.from, node));
    }
    std::optional<NodeId> best;
    double least = kInfinity;
    for (auto visit = frontier.next(); visit && visit->estimate < least; visit = frontier.next()) {
      const Point here = graph_[visit->node].position;
      if (std::ranges::binary_search(ends, visit->node)) {
        const double total = visit->estimate + toll_of({here, trip_.to});
        if (total < least) std::tie(least, best) = std::pair(total, visit->node);
      }
      for (const NodeId next : graph_.successors(visit->node)) {
        if (frontier.is_open_to(next, visit->cost))
          offer(next, visit->node, visit->cost + cost_of(here, next));
      }
    }
    return best ? std::optional(frontier.trail(*best)) : std::nullopt;
  }

  bool may_cut(const Segment& cut, std::span<const NodeId> skipped) const {
    const auto leaves_lane = [&](NodeId node) {
      return is_along_wall(graph_[node].place) && distance(graph_[node].position, cut) > radius_ / 2;
    };
    return std::ranges::none_of(skipped, leaves_lane) && toll_of(cut) == 0 &&
           graph_.partition().allows(cut, trip_.radius + (kBerth * radius_));
  }

  const FlowGraph& graph_;
  const Trip& trip_;
  double radius_;
};

class Direct : public Navigator {
 public:
  explicit Direct(const FlowGraph& graph) : graph_(graph) {}

  std::optional<Polyline> plan(const Trip& trip) const override {
    // A spot just ahead may have no node of the graph before it.
    const bool is_near = distance(trip.from, trip.to) < 3 * trip.radius && trip.immobile.empty();
    if (is_near && graph_.partition().allows({trip.from, trip.to}, trip.radius))
      return Polyline{trip.from, trip.to};
    Trip seen = trip;
    if (!gives_berth()) seen.standing = {};
    return Search(graph_, seen).run();
  }

 private:
  const FlowGraph& graph_;
};

class Wary final : public Direct {
 public:
  using Direct::Direct;

  bool gives_berth() const override { return true; }
};

class General final : public Navigator {
 public:
  General(const FlowGraph& graph, std::shared_ptr<const Planner> planner)
      : partition_(graph.partition()), planner_(std::move(planner)), fallback_(graph) {}

  std::optional<Polyline> plan(const Trip& trip) const override {
    constexpr std::int64_t kEffort = 100'000;
    Region avoid;
    for (const Disc& disc : trip.immobile)
      avoid.emplace_back(disc.centre, disc.radius + (kBerth * trip.radius));
    const Plan plan = planner_->plan({Shape::disc(trip.radius), {trip.from}, trip.to, avoid, kEffort});
    if (!plan.found()) return fallback_.plan(trip);
    Polyline way;
    for (const Pose& pose : plan.path.poses()) {
      if (!way.empty() && !partition_.allows({way.back(), pose.position}, trip.radius))
        return fallback_.plan(trip);
      way.push_back(pose.position);
    }
    return way;
  }

 private:
  const partition::Partition& partition_;
  std::shared_ptr<const Planner> planner_;
  Direct fallback_;
};

}  // namespace

std::unique_ptr<Navigator> direct_navigator(const FlowGraph& graph) {
  return std::make_unique<Direct>(graph);
}

std::unique_ptr<Navigator> wary_navigator(const FlowGraph& graph) { return std::make_unique<Wary>(graph); }

std::unique_ptr<Navigator> general_navigator(const FlowGraph& graph, std::shared_ptr<const Planner> planner) {
  return std::make_unique<General>(graph, std::move(planner));
}

}  // namespace fleetpact::pact
