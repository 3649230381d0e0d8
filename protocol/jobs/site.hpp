#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/jobs/approach.hpp"

namespace fleetpact::jobs {

/// The stations, and how far it is to each and to other places. Every robot could work this out from the map
/// alone.
class Site {
 public:
  /// Of `fleet` it keeps only the sizes of the bodies.
  Site(Setting setting, std::span<const Mission> fleet);
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;

  const Setting& setting() const { return setting_; }
  const Station& operator[](StationId station) const { return setting_.stations[index_of(station)]; }
  std::span<const StationId> parks() const { return parks_; }
  bool is_on(StationId station, Point place) const;

  /// It must not outlive the site.
  Approach approach_to(Point place) const;
  /// A goal that takes a robot back to `here`. On lanes it is a node, and no nearer by `approach`.
  Point goal_near(Point here, const Approach& approach) const;
  /// The way from a place to the mouth of its dead end: see dead_end_depth().
  double depth_of(Point place) const;
  /// As Approach::way.
  std::optional<double> way(Point from, StationId to) const { return approaches_[index_of(to)].way(from); }
  /// The way to a job's first stop. Empty unless there is one on from each stop to the next.
  std::optional<double> way(Point from, const Job& job) const;

  /// The room that one robot takes in a queue: a cell, or some metres.
  double spacing() const { return spacing_; }
  /// The ticks in which a body drives one step or metre.
  double pace(const Body& body) const;

 private:
  void survey_lanes(double core, double top_speed);

  Setting setting_;
  double spacing_ = 1;
  double narrow_ = 1;  ///< The widest way that lets just one robot through.
  std::optional<FloorGrid> floor_;
  std::vector<bool> open_lanes_;
  std::vector<Approach> approaches_;  ///< By station.
  std::vector<StationId> parks_;
};

/// Whether a robot with this mission takes jobs.
inline bool takes_jobs(const Mission& mission) { return mission.goals.empty() && !mission.endless; }

}  // namespace fleetpact::jobs
