#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "protocol/methods/discof/window.hpp"
#include "protocol/safety/sighting.hpp"

namespace fleetpact::discof {

/// Chooses one robot's way to one goal, beyond its window, from the traffic that it meets.
///
/// It starts with a shortest way. In traffic it takes up the conventions, and it puts tolls on robots
/// that rest in its way and on jams that hold it up. A window alone would wait before a wall of resting
/// robots for ever, because waiting puts their price beyond its horizon. It changes its mind a bounded
/// number of times, so that in the end there is a fixed measure by which to tell a live-lock.
class Navigator {
 public:
  Navigator(const Rules& rules, Cell goal, Cell here, std::span<const Sighting> walls, std::uint64_t salt,
            int crowding);

  const CostToGo& way() const { return *way_; }
  Aim aim() const { return {way_.get(), salt_}; }

  /// Call once a tick, with the rest of the robot's last plan, and whether that tick brought no progress.
  /// `crowding` is Crowding::level(). Returns whether the way has changed.
  bool observe(const Path& plan, View others, bool lagging, int crowding);
  void set_walls(Cell here, std::span<const Sighting> walls);

 private:
  bool take_up_conventions(View others, int crowding);
  std::vector<Toll> tolls_on_resting_robots(Cell here, View others) const;
  void add_tolls_on_jam(const Path& plan, View others, std::vector<Toll>& tolls) const;
  void measure(Cell here);

  const Rules& rules_;
  Cell goal_;
  std::uint64_t salt_;
  std::vector<Cell> walls_;
  std::vector<Toll> tolls_;  ///< The oldest first.
  int crowding_;             ///< The level whose conventions it follows.
  bool conventional_;
  int ticks_lost_ = 0;
  int ticks_lost_on_end_ = 0;
  int ticks_on_way_ = 0;
  int nearest_;      ///< How near it has been to its goal, as the crow flies.
  int changes_ = 0;  ///< Since then.
  std::unique_ptr<CostToGo> way_;
};

}  // namespace fleetpact::discof
