// The safety guard of a grid, under the central arbiter, which owns every cell. A robot moves only on
// a grant, and a grant holds for one tick. A cell is granted once: at once if the robot that wants it
// senses it vacant, and otherwise when its occupant has confirmed a grant of its own.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <unordered_set>
#include <vector>

#include "protocol/safety/sighting.hpp"

namespace fleetpact {

class GridLedger {
 public:
  struct Wish {
    RobotId robot{};
    Cell target;
    std::span<const Sighting> bodies;  ///< What the robot senses in this tick.
    /// False if a robot that may move without this tick's grant is before it in line for a vacant target.
    bool is_undisputed = true;
  };

  struct Grant {
    RobotId robot{};
    Cell cell;
    bool followed = false;  ///< Another grant waits for this one to be confirmed.
  };

  /// Without `lockstep` a confirmed step may still not be taken, so nobody follows.
  explicit GridLedger(bool lockstep) : lockstep_(lockstep) {}

  /// Opens a tick with a wish from each robot that wants to move. Of two for one cell, the first wins.
  /// Of robots that follow each other, only the first `longest_chain` get their cells, as each takes a round
  /// trip. Returns the grants that can go out at once.
  std::vector<Grant> open(std::span<const Wish> wishes, std::int64_t longest_chain = 1);
  /// The grant that waited for `robot` to confirm its own.
  std::optional<Grant> confirmed(RobotId robot) const;
  /// Whether `robot` has its grant, or gets it once those ahead of it have confirmed theirs.
  bool promised(RobotId robot) const { return promised_.contains(robot); }

 private:
  Grant grant(Sighting to) const { return {to.robot, to.cell, followers_.contains(to.robot)}; }

  bool lockstep_;
  std::map<RobotId, Sighting> followers_;  ///< By the robot whose cell they want.
  std::unordered_set<RobotId> promised_;
};

}  // namespace fleetpact
