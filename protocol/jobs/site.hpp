#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "geometry/grid/distance_field.hpp"
#include "protocol/core/method.hpp"
#include "protocol/jobs/floor_grid.hpp"

namespace fleetpact::jobs {

/// The stations, and how far it is to each. Every robot could work this out from the map alone.
class Site {
 public:
  /// Of `fleet` it keeps only the sizes of the bodies.
  Site(Setting setting, std::span<const Mission> fleet);

  const Setting& setting() const { return setting_; }
  const Station& operator[](StationId station) const { return setting_.stations[index_of(station)]; }
  std::span<const StationId> parks() const { return parks_; }
  bool is_on(StationId station, Point place) const;

  /// Round the walls, in steps or metres. Empty if walls cut it off. In the plane it is an estimate, which
  /// takes some gaps for wide enough that are not.
  std::optional<double> way(Point from, StationId to) const;
  /// The way to a job's first stop. Empty unless there is one to every stop.
  std::optional<double> way(Point from, const Job& job) const;

  /// The room that one robot takes in a queue: a cell, or some metres.
  double spacing() const { return spacing_; }
  /// The ticks in which a body drives one step or metre.
  double pace(const Body& body) const;

 private:
  Setting setting_;
  double spacing_ = 1;
  std::optional<FloorGrid> floor_;
  std::vector<std::unique_ptr<const DistanceField>> fields_;  ///< By station. Null for one that has no cell.
  std::vector<StationId> parks_;
};

/// Whether a robot with this mission takes jobs.
inline bool takes_jobs(const Mission& mission) { return mission.goals.empty() && !mission.endless; }

}  // namespace fleetpact::jobs
