// Which conventions suit the traffic that a robot has met.
#pragma once

#include <mutex>
#include <vector>

#include "protocol/methods/discof/conventions.hpp"
#include "protocol/methods/discof/intent.hpp"

namespace fleetpact::discof {

/// How crowded one robot has found the floor of late, with robots that are under way. It outlasts its goals.
class Crowding {
 public:
  /// Call once a tick.
  void observe(const Grid& grid, int range, Cell here, View others);
  /// 0 in light traffic, and up to 3.
  int level() const;

 private:
  float density_ = 0;  ///< The share of the cells round it that they have taken.
  int ticks_ = 0;
};

/// The conventions of a map for each level of crowding. Any thread may ask it.
class Guidance {
 public:
  /// `grid` must outlive it.
  explicit Guidance(const Grid& grid) : grid_(grid), light_(grid) {}

  /// Those above level 0 come from assign_traffic(), which runs when a robot first needs them.
  const Conventions& conventions(int level) const;

 private:
  const Grid& grid_;
  Conventions light_;
  mutable std::once_flag assigned_;
  mutable std::vector<Conventions> heavy_;
};

}  // namespace fleetpact::discof
