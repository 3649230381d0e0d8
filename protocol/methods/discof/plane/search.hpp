// A* from one robot's head.
#pragma once

#include <functional>

#include "protocol/methods/discof/plane/cost_field.hpp"

namespace fleetpact::discof::plane {

/// How a search has come to a spot.
struct Approach {
  double metres = 0;
  Point direction;  ///< Of the last passage, as a unit vector.
};

struct Search {
  const Network& network;
  double reach = 0;
  /// If the robot has a goal: the search is drawn there, and enters no spot from which it is out of reach.
  const CostField* field = nullptr;
  double pull = 1;  ///< The weight of that field.
  /// What a passage costs beyond its length. Infinite if it is barred.
  std::function<double(const Passage&, const Approach&)> toll;
  std::function<bool(const Spot&)> is_end;

  /// Each spot that it visits takes one from `budget`. Empty if it finds no end other than `start`.
  Passages run(const Spot& start, Point direction, std::int64_t& budget) const;
};

}  // namespace fleetpact::discof::plane
