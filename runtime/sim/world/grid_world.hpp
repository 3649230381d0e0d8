#pragma once

#include <map>
#include <utility>

#include "geometry/grid/step_counter.hpp"
#include "runtime/sim/world/bit_grid.hpp"
#include "runtime/sim/world/world.hpp"

namespace fleetpact {

/// Each body fills a cell. In a tick it stays or steps to one of four neighbours.
class GridWorld final : public World {
 public:
  explicit GridWorld(const Scenario& scenario);

  void move(RobotId robot, const Command* command, BodyState& body) override;
  void place(std::span<const BodyState> bodies) override;
  void in_range(RobotId robot, std::vector<RobotId>& found) const override;
  std::vector<std::string> collisions(std::span<const BodyState> before) const override;
  bool touches(const Pose& pose, Point goal) const override { return pose.position == goal; }
  std::int64_t cost_alone(RobotId robot) override;

 private:
  static constexpr RobotId kVacant = kArbiter;

  /// Two ways to find the robots within λ steps: by whole rows at a time, and for any λ cell by cell.
  void flood_rows(Cell here, std::vector<RobotId>& found) const;
  void search_cells(Cell here, std::vector<RobotId>& found) const;
  RobotId occupant(Cell cell) const { return grid_.contains(cell) ? occupants_[grid_.index(cell)] : kVacant; }
  const std::string& name(RobotId robot) const { return missions_[index_of(robot)].name; }

  const Grid& grid_;
  std::span<const Mission> missions_;
  int range_;  ///< λ
  std::span<const BodyState> bodies_;
  std::vector<Cell> cells_;         ///< By robot.
  std::vector<RobotId> occupants_;  ///< By cell: the first robot in it.
  BitGrid free_;
  BitGrid occupied_;
  StepCounter steps_;
};

}  // namespace fleetpact
