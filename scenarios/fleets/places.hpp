#pragma once

#include <span>

#include "geometry/map.hpp"
#include "scenarios/fleets/read_work.hpp"

namespace fleetpact {

/// Reads a place, which is a position or a name: a station's, or else on lanes a node's. On lanes a position
/// stands for the node that is there. Fails at the field.
class Places {
 public:
  /// Both must outlive it.
  Places(const Map& map, std::span<const Station> stations) : lanes_(map.lanes.get()), stations_(stations) {}

  Pose pose(const Field& place) const;
  Point point(const Field& place) const;

 private:
  bool is_name(const Field& place) const;

  const LaneMap* lanes_;
  StationNames stations_;
};

}  // namespace fleetpact
