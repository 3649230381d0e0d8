#include "protocol/jobs/site.hpp"

#include <algorithm>
#include <utility>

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
  if (setting_.map.plane) spacing_ = kSpacingInReaches * reach;
  floor_ = FloorGrid::of(setting_.map, kFiner * core);
  for (const Station& station : setting_.stations) {
    if (station.kind == Station::Kind::park) parks_.push_back(static_cast<StationId>(fields_.size()));
    const std::optional<Cell> cell = floor_ ? floor_->cell_near(station.at.position) : std::nullopt;
    fields_.push_back(cell ? std::make_unique<const DistanceField>(floor_->grid(), *cell) : nullptr);
  }
}

bool Site::is_on(StationId station, Point place) const {
  return distance((*this)[station].at.position, place) <= kGoalTolerance;
}

std::optional<double> Site::way(Point from, StationId to) const {
  const double straight = distance(from, (*this)[to].at.position);
  const DistanceField* field = fields_[index_of(to)].get();
  if (field == nullptr || !floor_) return straight;
  const std::optional<Cell> cell = floor_->cell_near(from);
  if (!cell) return straight;
  if (!floor_->grid().connected(*cell, field->goal())) return std::nullopt;
  return std::max(straight, floor_->pitch() * (*field)(*cell));
}

std::optional<double> Site::way(Point from, const Job& job) const {
  const auto is_cut_off = [&](StationId stop) { return !way(from, stop); };
  return std::ranges::any_of(job.stops, is_cut_off) ? std::nullopt : way(from, job.stops.front());
}

double Site::pace(const Body& body) const {
  return setting_.map.plane ? 1 / (body.speed * setting_.tick_seconds) : 1;
}

}  // namespace fleetpact::jobs
