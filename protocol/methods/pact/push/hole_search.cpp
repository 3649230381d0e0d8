#include "protocol/methods/pact/push/hole_search.hpp"

#include <algorithm>
#include <unordered_set>

#include "geometry/partition/frontier.hpp"

namespace fleetpact::pact {
namespace {

using partition::Frontier;
using partition::NodeId;
using partition::RegionKind;

/// For ending up right on top of a robot, or on a claim that does not push this one, in radii of detour.
constexpr double kTakenToll = 16;
constexpr double kClaimedToll = 3;
/// For stopping in a passage region, where a robot is in everybody's way.
constexpr double kPassageToll = 24;
constexpr int kMostVisits = 40'000;

class HoleSearch {
 public:
  explicit HoleSearch(const Surroundings& around)
      : around_(around), push_(around.push()), graph_(push_.view.graph), radius_(push_.view.radius()) {
    if (push_.report.home) home_lane_ = graph_.partition().place(*push_.report.home).lane;
  }

  std::optional<Polyline> run() {
    const Point start = push_.report.position;
    Frontier frontier;
    for (const NodeId node : graph_.exits(start, push_.report.radius))
      frontier.offer(node, std::nullopt, cost_of({start, graph_[node].position}, around_.obstacles()));
    std::optional<NodeId> best;
    double least = kInfinity;
    std::vector<Obstacle> near;
    for (int visits = 0; visits < kMostVisits; ++visits) {
      const std::optional<Frontier::Visit> visit = frontier.next();
      if (!visit || visit->cost >= least) break;
      const Point here = graph_[visit->node].position;
      around_.gather(here, 2, near);
      note_squeeze(*visit, near);
      if (const double total = visit->cost + cost_of_stopping(visit->node, near); total < least) {
        least = total;
        best = visit->node;
      }
      for (const NodeId next : graph_.successors(visit->node)) {
        if (frontier.is_open_to(next, visit->cost))
          frontier.offer(next, visit->node, visit->cost + cost_of({here, graph_[next].position}, near));
      }
    }
    return best ? std::optional(as_far_as_needed(frontier.trail(*best))) : std::nullopt;
  }

 private:
  double cost_of(const Segment& move, std::span<const Obstacle> near) const {
    const double length = distance(move.from, move.to);
    double cost = length;
    for (const Obstacle& obstacle : near) {
      if (!obstacle.is_hit_by(move)) continue;
      const double depth = 1.25 - (distance(obstacle.centre, move) / obstacle.apart);
      cost += (obstacle.toll * radius_) + (obstacle.toll_by_metre * length * depth);
    }
    return cost;
  }

  /// A robot that has to get past its pusher in a reversible lane is behind it for as long as it stays in
  /// that lane. If it stopped there, the two would be in the same order as before.
  void note_squeeze(const Frontier::Visit& visit, std::span<const Obstacle> near) {
    if (graph_[visit.node].place.kind != RegionKind::reversible_lane) return;
    const Segment move{visit.parent ? graph_[*visit.parent].position : push_.report.position,
                       graph_[visit.node].position};
    const auto is_passed = [&](const Obstacle& obstacle) {
      return obstacle.is_firm() && obstacle.is_hit_by(move);
    };
    if ((visit.parent && squeezed_.contains(*visit.parent)) || std::ranges::any_of(near, is_passed))
      squeezed_.insert(visit.node);
  }

  /// A robot that holds a goal in a reversible lane leaves it, so as to come back behind its pusher.
  bool is_refuge(NodeId node) const {
    const partition::Place& place = graph_[node].place;
    const bool is_barred =
        place.kind == RegionKind::reversible_lane && (place.lane == home_lane_ || squeezed_.contains(node));
    return !is_barred && around_.is_clear(graph_[node].position);
  }

  double cost_of_stopping(NodeId node, std::span<const Obstacle> near) const {
    // Only a robot that is in a passage region already may stay in one, so as to back out of the way.
    const bool is_passage = graph_[node].place.kind == RegionKind::passage;
    const bool may_stay =
        around_.start() == RegionKind::passage || around_.start() == RegionKind::reversible_lane;
    if (!is_refuge(node) || (is_passage && !may_stay)) return kInfinity;
    const Point p = graph_[node].position;
    double toll = is_passage ? kPassageToll : 0;
    for (const Obstacle& obstacle : near)
      toll += kTakenToll * std::max(0.0, 1 - (distance(p, obstacle.centre) / obstacle.apart));
    for (const Claim& claim : push_.claims) {
      if (claim.rank.priority < around_.pusher().priority) break;
      if (distance(p, *claim.way) < around_.apart(claim.other->body)) toll += kClaimedToll;
    }
    return toll * radius_;
  }

  Polyline as_far_as_needed(const std::vector<NodeId>& trail) const {
    Polyline way{push_.report.position};
    for (const NodeId node : trail) {
      way.push_back(graph_[node].position);
      if (is_refuge(node) && graph_[node].place.kind != RegionKind::passage) break;
    }
    const Segment last{way[way.size() - 2], way.back()};
    if (!around_.is_clear(last.from)) {
      constexpr int kSteps = 16;
      const auto place_at = [&](int step) { return between(last.from, last.to, 1.0 * step / kSteps); };
      int step = 1;
      while (step < kSteps && !around_.is_out_of_the_way(place_at(step))) ++step;
      way.back() = place_at(step);
    }
    return pulled_taut(way, [&](std::size_t first, std::size_t end) {
      const Segment cut{way[first], way[end]};
      return cost_of(cut, around_.obstacles()) <= distance(cut.from, cut.to) &&
             graph_.partition().allows(cut, push_.report.radius);
    });
  }

  const Surroundings& around_;
  const Push& push_;
  const partition::FlowGraph& graph_;
  double radius_;
  std::optional<std::uint32_t> home_lane_;
  std::unordered_set<NodeId> squeezed_;
};

}  // namespace

std::optional<Polyline> way_towards_hole(const Surroundings& around) { return HoleSearch(around).run(); }

}  // namespace fleetpact::pact
