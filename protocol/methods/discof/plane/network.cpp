#include "protocol/methods/discof/plane/network.hpp"

#include <algorithm>

#include "geometry/graph/floor_graph.hpp"
#include "geometry/graph/lane_graph.hpp"
#include "protocol/methods/discof/plane/cost_field.hpp"
#include "protocol/motion/clearance.hpp"
#include "protocol/safety/safety_margins.hpp"

namespace fleetpact::discof::plane {
namespace {

BodySizes sizes_of(const Setting& setting) {
  BodySizes sizes{{}, (sensing_margin(setting.sensor_error) / 2) + kStandoff};
  for (const Body& body : setting.bodies) sizes.reaches.push_back(body.reach());
  if (sizes.reaches.empty()) sizes.reaches.push_back(Body{}.reach());
  std::ranges::sort(sizes.reaches);
  return sizes;
}

bool is_far_from(const Segment& line, Point place, double apart) {
  return place.x < std::min(line.from.x, line.to.x) - apart ||
         place.x > std::max(line.from.x, line.to.x) + apart ||
         place.y < std::min(line.from.y, line.to.y) - apart ||
         place.y > std::max(line.from.y, line.to.y) + apart;
}

bool is_in_zone(const Passage& passage, std::uint32_t zone) {
  return zone != 0 && (passage.from.zone == zone || passage.to.zone == zone);
}

}  // namespace

Network::Network(const Setting& setting, Options options)
    : setting_(setting),
      options_(options),
      sizes_(sizes_of(setting)),
      graph_(has_lanes() ? lane_graph(*setting.map.lanes, *setting.map.plane, sizes_)
                         : floor_graph(*setting.map.plane, sizes_)),
      longest_link_(has_lanes() ? 0 : longest_floor_edge(*setting.map.plane, sizes_)),
      pitch_(std::max(sizes_.pitch(), longest_link_ / 2)) {}

std::int64_t Network::ticks(double seconds) const {
  return std::max<std::int64_t>(1, std::llround(std::min(1e12, seconds / setting_.tick_seconds)));
}

double Network::sensing_error() const {
  return setting_.vehicles ? setting_.vehicles->position_error + SafetyMargins::kShortCut
                           : setting_.sensor_error;
}

/// The nearest, and all that are as near.
std::vector<const Graph::Edge*> Network::lanes_under(Point place) const {
  std::vector<const Graph::Edge*> edges =
      graph_.touching(place, (2 * kLaneTolerance) + (2 * sensing_error()));
  const auto off = [&](const Graph::Edge* edge) { return distance(place, graph_.segment(*edge)); };
  if (edges.empty()) return edges;
  const double least = off(std::ranges::min(edges, {}, off));
  std::erase_if(edges, [&](const Graph::Edge* edge) { return off(edge) > least + 1e-6; });
  return edges;
}

Spot Network::spot_at(Point place) const {
  if (const std::vector<Graph::Index> there = graph_.near(place, 1e-9); there.size() == 1)
    return spot(there[0]);
  Spot own{place};
  if (!has_lanes()) return own;
  for (const Graph::Edge* edge : lanes_under(place))
    own.zone = std::max({own.zone, graph_.node(edge->from).zone, graph_.node(edge->to).zone});
  return own;
}

bool Network::is_clear_of_walls(const Segment& line, double reach) const {
  return setting_.map.plane->fits({Shape::disc(reach), {line.from}, {line.to}}, -kTouchDepth);
}

std::vector<Link> Network::own_links(Point place, double reach, Graph::Index Graph::Edge::*end) const {
  std::vector<Link> links;
  const auto add = [&](Graph::Index vertex, double speed) {
    links.push_back({spot(vertex), distance(place, graph_.node(vertex).at), speed});
  };
  if (has_lanes()) {
    for (const Graph::Edge* edge : lanes_under(place)) {
      if (has_room(*edge, reach)) add(edge->*end, edge->speed);
    }
    return links;
  }
  for (const double radius : {longest_link_, 3 * longest_link_}) {
    for (const Graph::Index vertex : graph_.near(place, radius)) {
      if (is_clear_of_walls({place, graph_.node(vertex).at}, reach)) add(vertex, kInfinity);
    }
    if (!links.empty()) break;
  }
  return links;
}

bool Network::is_in_reach(Point from, Point to, double reach) const {
  return distance(from, to) <= 2 * pitch_ && is_drivable({{from}, {to}}, reach);
}

bool Network::is_drivable(const Passage& passage, double reach) const {
  const auto is_vertex = [&](const Spot& end) {
    return end.vertex != kNoVertex && end.at == graph_.node(end.vertex).at;
  };
  if (is_vertex(passage.from) && is_vertex(passage.to)) {
    const Graph::Edge* edge = graph_.edge(passage.from.vertex, passage.to.vertex);
    return edge != nullptr && has_room(*edge, reach);
  }
  if (!has_lanes()) return is_clear_of_walls(passage.line(), reach);
  return std::ranges::any_of(lanes_under(passage.from.at), [&](const Graph::Edge* edge) {
    const Segment lane = graph_.segment(*edge);
    return has_room(*edge, reach) && distance(passage.to.at, lane) <= kLaneTolerance &&
           lane.share_nearest(passage.from.at) <= lane.share_nearest(passage.to.at);
  });
}

bool Network::is_one_way(const Passage& passage) const {
  if (graph_.is_two_way()) return false;
  if (passage.from.vertex == kNoVertex || passage.to.vertex == kNoVertex)
    return !is_drivable({passage.to, passage.from}, 0);
  return graph_.edge(passage.to.vertex, passage.from.vertex) == nullptr;
}

bool Network::is_contested(const Passage& passage) const {
  const Graph::Index end = passage.to.vertex;
  return end != kNoVertex && (!graph_.node(end).may_stop || graph_.entering(end).size() > 1) &&
         is_one_way(passage);
}

bool Network::runs_into(const Passage& passage, double reach, const Spot& spot, double other) const {
  if (spot.zone != 0 && passage.to.zone == spot.zone && passage.from.zone != spot.zone) return true;
  double limit = apart(reach, other);
  if (is_far_from(passage.line(), spot.at, limit)) return false;
  limit = std::min(limit, distance(passage.from.at, spot.at));
  if (const double at_end = distance(passage.to.at, spot.at);
      passage.docks && at_end >= reach + other - kTouchDepth)
    limit = std::min(limit, at_end);
  return distance(spot.at, passage.line()) < limit - 1e-9;
}

std::shared_ptr<const CostField> Network::field_for(const Intent& robot) const {
  return fields_.find({robot.goal->x, robot.goal->y, robot.reach, has_lanes() ? robot.speed : 1},
                      [&] { return CostField(*this, robot); });
}

bool meets(const Passage& passage, const Spot& spot, double apart) {
  return is_in_zone(passage, spot.zone) ||
         (!is_far_from(passage.line(), spot.at, apart) && distance(spot.at, passage.line()) < apart);
}

bool meets(const Passage& a, const Passage& b, double apart) {
  if (meets(a, b.from, apart) || meets(a, b.to, apart) || meets(b, a.from, apart) || meets(b, a.to, apart))
    return true;
  const auto straddles = [](const Segment& line, const Segment& other) {
    return cross(line.to - line.from, other.from - line.from) *
               cross(line.to - line.from, other.to - line.from) <
           -1e-12;
  };
  return straddles(a.line(), b.line()) && straddles(b.line(), a.line());
}

Intent presumed_intent(const Network& network, RobotId robot, Point at, Point velocity, double reach) {
  constexpr double kSeconds = 3;
  Intent intent{.robot = robot, .reach = reach, .here = network.spot_at(at), .can_move = false};
  if (velocity == Point{}) return intent;
  intent.speed = norm(velocity);
  intent.goal = at + (2 * kSeconds * velocity);
  intent.forecast.corners = {at + (kSeconds * velocity)};
  return intent;
}

}  // namespace fleetpact::discof::plane
