#pragma once

#include "geometry/graph/lane_map.hpp"
#include "scenarios/maps/dice.hpp"

namespace fleetpact {

/// The figures other than `nodes` are chances.
struct SiteRecipe {
  int nodes = 40;        ///< It gets about so many, and at least 9.
  double two_way = 0.3;  ///< That a street is two-way. The others alternate in direction.
  double bay = 0.3;      ///< That a crossing has a dead end with a station.
  double curve = 0.1;    ///< That a lane bulges.
  double slow = 0.1;     ///< That a lane has a speed limit.
  double zone = 0.05;    ///< That a crossing is a zone, with its bay or alone.
};

/// A site of streets that cross 4 m apart, on which every node can reach every other. Bodies of up to 0.7 m
/// in reach pass a robot that stands in a bay.
LaneMap::Drawing draw_site(const SiteRecipe& recipe, Dice& dice);

}  // namespace fleetpact
