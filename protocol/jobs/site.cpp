#include "protocol/jobs/site.hpp"

#include <algorithm>
#include <utility>

#include "protocol/jobs/dead_end.hpp"

namespace fleetpact::jobs {

Site::Site(Setting setting, std::span<const Mission> fleet) : setting_(std::move(setting)) {
  // A lattice for a body so much smaller finds every gap that the real one fits through.
  constexpr double kFiner = 0.35;
  constexpr double kSpacingInReaches = 3;
  double core = fleet.empty() ? Body{}.radius : fleet.front().body.reach();
  double reach = core;
  double top_speed = fleet.empty() ? Body{}.speed : 0;
  for (const Mission& robot : fleet) {
    if (const double own = robot.body.shape().core(); own > 0) core = std::min(core, own);
    reach = std::max(reach, robot.body.reach());
    top_speed = std::max(top_speed, robot.body.speed);
  }
  // Two bodies need four reaches to pass each other.
  constexpr double kNarrowInReaches = 4;
  if (setting_.map.plane) {
    spacing_ = kSpacingInReaches * reach;
    narrow_ = kNarrowInReaches * reach;
  }
  if (setting_.map.lanes) {
    survey_lanes(core, top_speed);
    return;
  }
  floor_ = FloorGrid::of(setting_.map, kFiner * core);
  for (const Station& station : setting_.stations) {
    if (station.kind == Station::Kind::park) parks_.push_back(static_cast<StationId>(approaches_.size()));
    approaches_.push_back(approach_to(station.at.position));
  }
}

void Site::survey_lanes(double core, double top_speed) {
  const LaneMap& lanes = *setting_.map.lanes;
  open_lanes_ = lanes_wide_enough(setting_.map, core);
  // A robot that parked anywhere else could not come back to work.
  std::vector<bool> is_in_the_network(lanes.nodes().size());
  for (const std::vector<LaneMap::Index>& part : main_parts(lanes, open_lanes_)) {
    for (const LaneMap::Index node : part) is_in_the_network[node] = true;
  }
  for (const Station& station : setting_.stations) {
    const Point place = station.at.position;
    if (station.kind == Station::Kind::park && is_in_the_network[lanes.nearest_node(place)])
      parks_.push_back(static_cast<StationId>(approaches_.size()));
    approaches_.emplace_back(std::make_unique<const LaneWay>(lanes, open_lanes_, place, top_speed), place);
  }
}

Approach Site::approach_to(Point place) const {
  if (!setting_.map.lanes) return {floor_ ? &*floor_ : nullptr, place};
  // A queue goes by length, so this is slower than any limit.
  constexpr double kCrawl = 1.0 / 1024;
  return {std::make_unique<const LaneWay>(*setting_.map.lanes, open_lanes_, place, kCrawl), place};
}

Point Site::goal_near(Point here, const Approach& approach) const {
  const LaneMap* lanes = setting_.map.lanes.get();
  if (lanes == nullptr) return here;
  std::vector<Point> nodes;
  for (const LaneMap::Spot& spot : spots_under(*lanes, here))
    nodes.push_back(lanes->lanes()[spot.lane].points.front());
  return nodes.empty()
             ? here
             : std::ranges::max(nodes, {}, [&](Point node) { return approach.way(node).value_or(0); });
}

bool Site::is_on(StationId station, Point place) const {
  const double error = setting_.vehicles ? setting_.vehicles->position_error : 0;
  return distance((*this)[station].at.position, place) <= kGoalTolerance + error;
}

double Site::depth_of(Point place) const {
  if (const auto& lanes = setting_.map.lanes) return spur_length(*lanes, lanes->nearest_node(place));
  /// In squares of one spacing. A space that is no larger has no room for a queue.
  constexpr double kSmallRoom = 12;
  const std::optional<Cell> cell = floor_ ? floor_->cell_near(place) : std::nullopt;
  if (!cell) return 0;
  const double pitch = floor_->pitch();
  const auto narrow = static_cast<std::size_t>(narrow_ / pitch);
  const auto room = static_cast<std::size_t>(kSmallRoom * (spacing_ / pitch) * (spacing_ / pitch));
  return pitch * dead_end_depth(floor_->grid(), *cell, narrow, room);
}

std::optional<double> Site::way(Point from, const Job& job) const {
  Point last = from;
  for (const StationId stop : job.stops) {
    if (!way(last, stop)) return std::nullopt;
    // Elsewhere every way can be driven back.
    if (setting_.map.lanes) last = (*this)[stop].at.position;
  }
  return way(from, job.stops.front());
}

double Site::pace(const Body& body) const {
  return setting_.map.plane ? 1 / (body.speed * setting_.tick_seconds) : 1;
}

}  // namespace fleetpact::jobs
