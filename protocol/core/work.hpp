// Stations, jobs, and the board on which robots see the jobs.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact {

constexpr std::uint32_t index_of(StationId station) { return static_cast<std::uint32_t>(station); }
constexpr std::uint32_t index_of(JobId job) { return static_cast<std::uint32_t>(job); }

/// A named place.
struct Station {
  enum class Kind : std::uint8_t { work, park, charge };

  std::string name;
  Pose at{};
  double dwell = 0;  ///< The seconds that a robot stands on it to serve a stop.
  Kind kind = Kind::work;
  std::string action{};  ///< As JSON, for outside vehicles. Empty if there is none.

  friend bool operator==(const Station&, const Station&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.name, self.at, self.dwell, self.kind, self.action);
  }
};

/// Stations that one robot serves in order.
struct Job {
  std::string name;
  std::vector<StationId> stops{};  ///< At least one.
  Tick release{};
  std::int64_t priority = 0;  ///< A higher one goes first.

  friend bool operator==(const Job&, const Job&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.name, self.stops, self.release, self.priority);
  }
};

/// A job that a robot has begun.
struct CarriedJob {
  JobId job{};
  std::uint32_t stop = 0;  ///< The first that is not yet served, as a place in Job::stops.

  static auto fields(auto& self, auto&& visit) { return visit(self.job, self.stop); }
};

/// It is the world's, so it outlasts every crash, and is sensed whatever the radio does.
struct JobBoard {
  std::vector<JobId> waiting{};  ///< Released and not begun: by priority, then by release.
  std::vector<std::optional<CarriedJob>> carried{};  ///< By robot. Empty in a run without jobs.
  std::span<const Job> jobs{};                       ///< The scenario's, which every host has.
  std::map<JobId, Job> drawn{};  ///< In place of `jobs`: those of a stream that wait or are carried.

  bool has(JobId job) const { return index_of(job) < jobs.size() || drawn.contains(job); }
  const Job& operator[](JobId job) const { return jobs.empty() ? drawn.at(job) : jobs[index_of(job)]; }
  std::optional<CarriedJob> carried_by(RobotId robot) const {
    return index_of(robot) < carried.size() ? carried[index_of(robot)] : std::nullopt;
  }
  static auto fields(auto& self, auto&& visit) { return visit(self.waiting, self.carried, self.drawn); }
};

}  // namespace fleetpact
