// The keys `stations` and `jobs`.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// In the order of Station::Kind.
inline constexpr auto kStationKindNames = std::to_array<std::string_view>({"work", "park", "charge"});

/// Finds the station that a field names, or fails at that field.
class StationNames {
 public:
  /// `stations` must outlive it.
  explicit StationNames(std::span<const Station> stations);

  bool empty() const { return stations_.empty(); }
  bool has(std::string_view name) const { return ids_.contains(name); }
  StationId id_of(const Field& name) const;
  const Pose& pose_of(const Field& name) const { return stations_[index_of(id_of(name))].at; }

 private:
  std::span<const Station> stations_;
  std::map<std::string_view, StationId> ids_;
};

/// Those of a lane map come first. One that is listed under the same id changes only the keys that it gives.
std::vector<Station> read_stations(const Field& top, const Map& map);
/// Refuses a station in the plane on which some robot that takes jobs has no room to stand.
void check_room_at_stations(const Field& top, const Scenario& scenario);
/// Adds a list or a stream of them to `scenario`, which has its setting and its duration.
void read_jobs(const Field& top, Scenario& scenario);

}  // namespace fleetpact
