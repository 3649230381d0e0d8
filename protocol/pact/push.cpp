#include "protocol/pact/push.hpp"

#include <numbers>
#include <unordered_set>

#include "geometry/hash.hpp"
#include "geometry/partition/frontier.hpp"

namespace fleetpact::pact {
namespace {

using partition::Frontier;
using partition::NodeId;
using partition::RegionKind;

/// In radii: how much farther than it must a robot steps aside. In a crowd, more would make each push
/// displace more robots than the last.
constexpr double kSpare = 0.03;
/// In radii: the longest straight shift, and the most that one may cost.
constexpr double kLongestShift = 3;
constexpr double kDearestShift = 12;
/// For each metre driven straight through a robot, in metres of detour.
constexpr double kIdleToll = 3;
constexpr double kPushedToll = 8;
/// For each move that so much as grazes one, in radii of detour.
constexpr double kOlderToll = 8;
constexpr double kOriginToll = 15;
constexpr double kPusherToll = 30;
/// For ending up right on top of a robot, or on a claim that does not push this one, in radii of detour.
constexpr double kTakenToll = 16;
constexpr double kClaimedToll = 3;
/// For stopping in a passage region, where a robot is in everybody's way.
constexpr double kPassageToll = 24;
constexpr int kMostVisits = 40'000;

class Escape {
 public:
  explicit Escape(const Push& push)
      : push_(push),
        graph_(push.view.graph),
        radius_(push.view.radius()),
        pusher_(push.pushing.front().rank),
        start_(graph_.partition().place(push.report.position).kind),
        barring_(push.pushing.begin(), push.pushing.end()) {
    for (const Claim& claim : push.claims) {
      if (claim.rank.priority == pusher_.priority && claim.rank.depth == 0) barring_.push_back(claim);
    }
    for (const Party& party : push.view.others) obstacles_.push_back(obstacle_of(party));
    for (const Disc& disc : push.report.immobile)
      obstacles_.push_back({disc.centre, apart(disc), 0, kPusherToll});
    if (push.report.home) home_lane_ = graph_.partition().place(*push.report.home).lane;
  }

  std::optional<Way> along_own_way() const {
    const Report& report = push_.report;
    if (!report.forced && !report.personal) return std::nullopt;
    const Way& own = report.forced ? report.forced->way : report.personal->transition;
    if (own.size() < 2) return std::nullopt;
    Way way = own;
    if (report.forced ? is_clear(own.back()) : is_out_of_the_way(own.back())) {
      // A forced way is kept whole, as it may lead out of a dead end.
      const double length = length_of(own);
      double arc = report.forced ? length : 0;
      while (arc < length && !is_out_of_the_way(point_at(own, arc))) arc += radius_ / 4;
      if (!report.forced) way = head_of(own, arc);
    } else if (report.forced || !serves_request(*report.personal)) {
      return std::nullopt;
    }
    const auto is_hit = [&](const Obstacle& obstacle) {
      return obstacle.toll > 0 && runs_into(way, obstacle.centre, obstacle.apart);
    };
    return way.size() < 2 || std::ranges::any_of(obstacles_, is_hit) ? std::nullopt : std::optional(way);
  }

  /// A crowd has no hole of a robot's size, but its robots can each shift a little.
  std::optional<Way> by_shift() const {
    if (start_ != RegionKind::open && start_ != RegionKind::flow) return std::nullopt;
    return cheapest_shift([&](const Segment& move) {
      return graph_.partition().allows(move, push_.report.radius) && is_out_of_the_way(move.to);
    });
  }

  /// Two robots that are wedged in a junction or a bend, with queues behind them, cannot part by any move
  /// with the flows. As the last resort one queue backs up, and the referee counts those steps.
  std::optional<Way> by_retreat(const std::optional<Way>& lawful) const {
    const Claim& claim = push_.pushing.front();
    const Disc& pusher = claim.party->body;
    if (lawful && !runs_into(*lawful, pusher.centre, apart(pusher))) return std::nullopt;
    const bool is_retreating =
        claim.way->size() == 2 && graph_.partition().is_against_flow({claim.way->front(), claim.way->back()});
    if (!is_one_way() || (!is_retreating && !is_wedged(*claim.party))) return std::nullopt;
    const Shape disc = Shape::disc(push_.report.radius);
    return cheapest_shift([&](const Segment& move) {
      return graph_.partition().floor().fits({disc, {move.from}, {move.to}}, 0);
    });
  }

  std::optional<Way> by_search() {
    const Point start = push_.report.position;
    Frontier frontier;
    for (const NodeId node : graph_.exits(start, push_.report.radius))
      frontier.offer(node, std::nullopt, cost_of({start, graph_[node].position}, obstacles_));
    std::optional<NodeId> best;
    double least = kInfinity;
    std::vector<Obstacle> near;
    for (int visits = 0; visits < kMostVisits; ++visits) {
      const std::optional<Frontier::Visit> visit = frontier.next();
      if (!visit || visit->cost >= least) break;
      const Point here = graph_[visit->node].position;
      gather(here, 2, near);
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
  struct Obstacle {
    Point centre;
    double apart = 0;
    double toll_by_metre = 0;
    double toll = 0;  ///< In radii, for each move that runs into it.
  };

  double apart(const Disc& disc) const { return push_.view.apart(push_.report.radius + disc.radius); }

  /// Whether it has waited in vain, right up against a robot that wants to move too.
  bool is_wedged(const Party& party) const {
    const auto wants_to_move = [&](RobotId id) {
      const auto other =
          std::ranges::find(push_.view.others, id, [](const Party& any) { return any.body.id; });
      return other != push_.view.others.end() && other->report != nullptr && rank_of(id, *other->report);
    };
    return std::ranges::any_of(party.report->immobile, [&](const Disc& disc) {
      const double touching = push_.view.apart(party.body.radius + disc.radius) + (kSpare * radius_);
      return distance(party.body.centre, disc.centre) < touching &&
             (disc.id == push_.robot || wants_to_move(disc.id));
    });
  }

  template <class Allowed>
  std::optional<Way> cheapest_shift(const Allowed& is_allowed) const {
    constexpr int kDirections = 24;
    constexpr int kSteps = 48;
    const Point start = push_.report.position;
    std::vector<Obstacle> near;
    gather(start, kLongestShift, near);
    std::optional<Way> best;
    double least = kDearestShift * radius_;
    for (int turn = 0; turn < kDirections; ++turn) {
      const Point step =
          kLongestShift * radius_ / kSteps * direction_of(2 * std::numbers::pi * turn / kDirections);
      int steps = 1;
      while (steps <= kSteps && !is_clear(start + (steps * step))) ++steps;
      const Segment move{start, start + (steps * step)};
      double cost = steps > kSteps ? kInfinity : distance(start, move.to);
      for (const Obstacle& obstacle : near) {
        if (!runs_into(move, obstacle.centre, obstacle.apart)) continue;
        const double overlap = obstacle.apart - distance(obstacle.centre, move);
        cost += obstacle.toll > 0 ? kInfinity : obstacle.toll_by_metre * overlap;
      }
      if (cost >= least || !is_allowed(move)) continue;
      least = cost;
      best = Way{start, move.to};
    }
    return best;
  }

  Obstacle obstacle_of(const Party& party) const {
    // Tolls waver, so that a tangle does not come back the same way for ever.
    const double luck = 0.75 + (unit_interval(hash_of(push_.view.now.value, push_.robot, party.body.id)) / 2);
    Obstacle obstacle{party.body.centre, apart(party.body), luck * kIdleToll};
    const std::optional<Rank> rank =
        party.report != nullptr ? rank_of(party.body.id, *party.report) : std::nullopt;
    if (rank && rank->priority == pusher_.priority) obstacle.toll_by_metre = luck * kPushedToll;
    if (rank && rank->priority > pusher_.priority) obstacle.toll = luck * kOlderToll;
    if (party.body.id == pusher_.priority.origin) obstacle.toll = luck * kOriginToll;
    if (party.body.id == pusher_.robot) obstacle.toll = luck * kPusherToll;
    return obstacle;
  }

  /// The origin presses on when a push comes round to it, and no robot is pushed past a spot that it has
  /// only to touch.
  bool serves_request(const SpaceRequest& request) const {
    return request.priority == pusher_.priority || (request.stay == 0 && !push_.report.home &&
                                                    distance(request.transition.back(), request.spot) < 1e-6);
  }

  bool is_clear(Point p) const {
    const double spare = (kSpare + (is_one_way() ? kHeadway : 0)) * radius_;
    return std::ranges::all_of(barring_, [&](const Claim& claim) {
      return distance(p, *claim.way) >= apart(claim.party->body) + spare;
    });
  }

  bool is_one_way() const { return start_ == RegionKind::single_lane || start_ == RegionKind::passage; }
  bool is_in_passage(Point p) const { return graph_.partition().place(p).kind == RegionKind::passage; }
  bool is_out_of_the_way(Point p) const { return is_clear(p) && !is_in_passage(p); }

  /// Those that a move of `length` radii from `p` can run into.
  void gather(Point p, double length, std::vector<Obstacle>& near) const {
    near.clear();
    for (const Obstacle& obstacle : obstacles_) {
      const double reach = obstacle.apart + (length * radius_);
      if (dot(obstacle.centre - p, obstacle.centre - p) < reach * reach) near.push_back(obstacle);
    }
  }

  double cost_of(const Segment& move, std::span<const Obstacle> near) const {
    const double length = distance(move.from, move.to);
    double cost = length;
    for (const Obstacle& obstacle : near) {
      if (!runs_into(move, obstacle.centre, obstacle.apart)) continue;
      const double depth = 1.25 - (distance(obstacle.centre, move) / obstacle.apart);
      cost += (obstacle.toll * radius_) + (obstacle.toll_by_metre * length * depth);
    }
    return cost;
  }

  /// A robot that has to get past its pusher in a reversible lane is behind it for as long as it stays in
  /// that lane. If it stopped there, the two would be in the same order as before.
  void note_squeeze(const Frontier::Visit& visit, std::span<const Obstacle> near) {
    const partition::Place& place = graph_[visit.node].place;
    if (place.kind != RegionKind::reversible_lane) return;
    const Point from = visit.parent ? graph_[*visit.parent].position : push_.report.position;
    const auto is_passed = [&](const Obstacle& obstacle) {
      return obstacle.toll > 0 &&
             runs_into(Segment{from, graph_[visit.node].position}, obstacle.centre, obstacle.apart);
    };
    if ((visit.parent && squeezed_.contains(*visit.parent)) || std::ranges::any_of(near, is_passed))
      squeezed_.insert(visit.node);
  }

  /// A robot that holds a goal in a reversible lane leaves it, so as to come back behind its pusher.
  bool is_refuge(NodeId node) const {
    const partition::Place& place = graph_[node].place;
    const bool is_barred =
        place.kind == RegionKind::reversible_lane && (place.lane == home_lane_ || squeezed_.contains(node));
    return !is_barred && is_clear(graph_[node].position);
  }

  double cost_of_stopping(NodeId node, std::span<const Obstacle> near) const {
    // Only a robot that is in a passage region already may stay in one, so as to back out of the way.
    const bool is_passage = graph_[node].place.kind == RegionKind::passage;
    if (!is_refuge(node) ||
        (is_passage && start_ != RegionKind::passage && start_ != RegionKind::reversible_lane))
      return kInfinity;
    const Point p = graph_[node].position;
    double toll = is_passage ? kPassageToll : 0;
    for (const Obstacle& obstacle : near)
      toll += kTakenToll * std::max(0.0, 1 - (distance(p, obstacle.centre) / obstacle.apart));
    for (const Claim& claim : push_.claims) {
      if (claim.rank.priority < pusher_.priority) break;
      if (distance(p, *claim.way) < apart(claim.party->body)) toll += kClaimedToll;
    }
    return toll * radius_;
  }

  /// The hole at the trail's end is for the last robot of the chain. This one goes no farther than it must.
  Way as_far_as_needed(const std::vector<NodeId>& trail) const {
    Way way{push_.report.position};
    for (const NodeId node : trail) {
      way.push_back(graph_[node].position);
      if (is_refuge(node) && graph_[node].place.kind != RegionKind::passage) break;
    }
    const Segment last{way[way.size() - 2], way.back()};
    if (!is_clear(last.from)) {
      constexpr int kSteps = 16;
      int step = 1;
      while (step < kSteps && !is_out_of_the_way(between(last.from, last.to, 1.0 * step / kSteps))) ++step;
      way.back() = between(last.from, last.to, 1.0 * step / kSteps);
    }
    return pulled_taut(way, [&](std::size_t first, std::size_t end) {
      const Segment cut{way[first], way[end]};
      return cost_of(cut, obstacles_) <= distance(cut.from, cut.to) &&
             graph_.partition().allows(cut, push_.report.radius);
    });
  }

  const Push& push_;
  const partition::FlowGraph& graph_;
  double radius_;
  Rank pusher_;
  RegionKind start_;
  std::vector<Claim> barring_;
  std::vector<Obstacle> obstacles_;
  std::optional<std::uint32_t> home_lane_;
  std::unordered_set<NodeId> squeezed_;
};

}  // namespace

std::optional<Way> way_out(const Push& push) {
  Escape escape(push);
  std::optional<Way> way = escape.along_own_way();
  if (!way) way = escape.by_shift();
  if (way) return way;
  way = escape.by_search();
  const std::optional<Way> retreat = escape.by_retreat(way);
  return retreat ? retreat : way;
}

}  // namespace fleetpact::pact
