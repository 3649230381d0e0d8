#pragma once

#include <limits>
#include <optional>
#include <span>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/methods/discof/path.hpp"

namespace fleetpact::discof {

/// The priority of a robot that has nowhere to be, or is there.
inline constexpr std::int64_t kAtRest = 0;
/// What a tick away from its goal adds to a robot's priority.
inline constexpr std::int64_t kUrgencyOfATick = 1 << 16;
/// What a robot adds to its priority on its way out of a dead end, so that it is out before another goes in.
inline constexpr std::int64_t kLeavingDeadEnd = std::int64_t{1} << 56;
/// The priority of a coupling group's members. It beats that of any single robot.
inline constexpr std::int64_t kCoupled = std::int64_t{1} << 61;
/// The priority of a body that cannot move, or does not answer.
inline constexpr std::int64_t kImmovable = std::numeric_limits<std::int64_t>::max();

/// A longer rest counts as this many ticks, so that no price overflows.
inline constexpr int kLongestRest = 1 << 24;

/// A robot's part of the plan Q. Its first step is a proposal: a claim on that cell, under `ballot`.
struct Intent {
  RobotId robot{};
  Path path;
  std::optional<Cell> goal{};
  /// Where it would step if it were alone.
  Cell lean{};
  /// The robot's own, or that of the robot that it makes way for.
  Ballot ballot{};
  /// How many robots lie between it and the ballot's proposer, itself included.
  int depth = 0;
  /// The robot that is to follow it out of a lane, so that the two can pass.
  std::optional<RobotId> leads{};
  /// The robot that it follows out of a lane.
  std::optional<RobotId> follows{};
  /// Its term of equation 2: C(S_k, G) + γ − C(S_k(Q), G).
  int gain = 0;
  /// For how many ticks it has rested on its last goal. All that is lost if it is moved.
  int rested = 0;
  bool live_locked = false;
  /// It only has to touch its goal, so `path` says nothing of where it will be after that.
  bool is_passing = false;

  bool under_way() const { return goal && goal != path.now(); }
  /// Whether `path` holds for that step.
  bool foresees(int step) const { return !is_passing || step <= 2 || goal != path[step - 2]; }

  friend bool operator==(const Intent&, const Intent&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.path, self.goal, self.lean, self.ballot, self.depth, self.leads,
                 self.follows, self.gain, self.rested, self.live_locked, self.is_passing);
  }
};

/// What is assumed of a body that has said nothing: it stays, and would make way if asked.
inline Intent presumed_intent(RobotId robot, Cell cell) {
  return {.robot = robot, .path = Path(cell), .lean = cell, .ballot = {kAtRest, robot}};
}

/// The intents of the other robots that a decision takes into account.
using View = std::span<const Intent* const>;

}  // namespace fleetpact::discof
