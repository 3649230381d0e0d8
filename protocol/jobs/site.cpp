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
  for (const Mission& robot : fleet) {
    if (const double own = robot.body.shape().core(); own > 0) core = std::min(core, own);
    reach = std::max(reach, robot.body.reach());
  }
  // Two bodies need four reaches to pass each other.
  constexpr double kNarrowInReaches = 4;
  if (setting_.map.plane) {
    spacing_ = kSpacingInReaches * reach;
    narrow_ = kNarrowInReaches * reach;
  }
  floor_ = FloorGrid::of(setting_.map, kFiner * core);
  for (const Station& station : setting_.stations) {
    if (station.kind == Station::Kind::park) parks_.push_back(static_cast<StationId>(approaches_.size()));
    approaches_.push_back(approach_to(station.at.position));
  }
}

bool Site::is_on(StationId station, Point place) const {
  return distance((*this)[station].at.position, place) <= kGoalTolerance;
}

double Site::depth_of(Point place) const {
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
  const auto is_cut_off = [&](StationId stop) { return !way(from, stop); };
  return std::ranges::any_of(job.stops, is_cut_off) ? std::nullopt : way(from, job.stops.front());
}

double Site::pace(const Body& body) const {
  return setting_.map.plane ? 1 / (body.speed * setting_.tick_seconds) : 1;
}

}  // namespace fleetpact::jobs
