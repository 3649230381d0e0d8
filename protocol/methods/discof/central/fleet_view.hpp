#pragma once

#include <map>
#include <optional>
#include <vector>

#include "protocol/methods/discof/robot_state.hpp"

namespace fleetpact::discof::central {

/// What the central arbiter knows of the fleet: the robots that report, and the bodies that they sense.
class FleetView {
 public:
  struct Robot {
    Robot(const Rules& rules, RobotId robot) : state(rules, robot) {}

    RobotState state;
    const Report* report = nullptr;  ///< Null if it has not reported in this tick.
    std::optional<Cell> cell;        ///< Empty if nobody senses it either.
    int decisions = 0;               ///< On its first step, in this tick.
    bool moved = false;
    bool excused = false;  ///< This tick does not count against its progress.
    SilenceDetector silence;
    SilenceDetector::Sign sign = SilenceDetector::Sign::alive;
    std::vector<Robot*> rivals;       ///< Those that report, and can step to a cell that it can.
    std::vector<const Intent*> view;  ///< Those within the horizon, whatever the range.
    Intent presumed;                  ///< Stands in for the state's while it does not report.

    const Intent& intent() const { return report != nullptr ? state.subject().intent : presumed; }
  };

  explicit FleetView(const Rules& rules) : rules_(rules), occupants_(rules.grid().area()) {}

  /// Whether all its cells are on the map, and it senses only others.
  bool plausible(RobotId robot, const Report& report) const;

  /// Starts a tick. `reports` stay valid throughout it.
  void open(Tick tick, const std::map<RobotId, Report>& reports, bool leaves_gaps);

  /// Those that have reported, by id.
  const std::vector<Robot*>& reporting() const { return reporting_; }
  /// Null for one that has not reported.
  Robot* find(RobotId robot);
  std::optional<Cell> cell_of(RobotId robot) const;

 private:
  Robot& entry(RobotId robot) { return robots_.try_emplace(robot, rules_, robot).first->second; }
  void locate(const std::map<RobotId, Report>& reports);
  void look_round(Robot& robot, Cell centre);

  const Rules& rules_;
  std::map<RobotId, Robot> robots_;
  std::vector<Robot*> reporting_;
  std::vector<Robot*> occupants_;  ///< By cell.
};

}  // namespace fleetpact::discof::central
