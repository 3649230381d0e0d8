#pragma once

#include <initializer_list>

#include "geometry/hash.hpp"

namespace fleetpact {

/// The draws that a generator of scenarios makes. The order in which a call's arguments are evaluated
/// depends on the compiler, so draw at most once in a call.
class Dice : public Random {
 public:
  using Random::Random;

  /// With both ends.
  int between(int least, int most) { return least + below(most - least + 1); }
  bool chance(double probability) { return unit() < probability; }
  template <class Item>
  Item one_of(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }
};

}  // namespace fleetpact
