// Watching a run as it goes.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/core/mind.hpp"
#include "protocol/core/sketch.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"

namespace fleetpact {

/// One use of a radio, whether or not anybody heard it.
struct Transmission {
  Round round;
  RobotId from{};
  std::optional<RobotId> to;  ///< Empty for a broadcast.
  std::shared_ptr<const Message> message;
  std::string kind{};  ///< As Method::kind_of calls it. It is recorded, since methods change their mail.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.round, self.from, self.to, self.message, self.kind);
  }
};

/// A robot changed its mind about whether it will arrive.
struct OutlookChange {
  RobotId robot{};
  Outlook outlook;

  friend bool operator==(const OutlookChange&, const OutlookChange&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.outlook); }
};

/// What a robot, or the arbiter, now makes of things. It stands until the next one.
struct SketchChange {
  RobotId robot{};
  Sketch sketch;

  friend bool operator==(const SketchChange&, const SketchChange&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.sketch); }
};

/// A robot's goals were replaced.
struct GoalChange {
  RobotId robot{};
  std::optional<Point> goal{};  ///< Without one it is idle.

  friend bool operator==(const GoalChange&, const GoalChange&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.goal); }
};

struct JobEvent {
  enum class Kind : std::uint8_t { released, begun, served, done };

  Kind kind = Kind::released;
  JobId job{};
  std::optional<RobotId> robot{};      ///< For all but `released`.
  std::optional<StationId> station{};  ///< For `begun` and `served`.

  friend bool operator==(const JobEvent&, const JobEvent&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.kind, self.job, self.robot, self.station);
  }
};

/// The state at a tick, and what happened in the step that led to it.
struct Frame {
  Tick tick;
  std::vector<Pose> poses;  ///< By RobotId.
  std::int64_t arrived = 0;
  std::vector<Transmission> transmissions;  ///< By round, then sender. Only if an observer wants them.
  std::vector<std::uint32_t> faults;        ///< Those that covered the step, as places in Scenario::faults.
  std::vector<RobotId> crashed;             ///< The robots, and last the arbiter, that were down for it.
  std::vector<OutlookChange> outlooks;
  std::vector<SketchChange> sketches;  ///< By robot. Only if an observer wants them.
  std::vector<GoalChange> goals{};
  std::vector<JobEvent> jobs{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.tick, self.poses, self.arrived, self.transmissions, self.faults, self.crashed,
                 self.outlooks, self.sketches, self.goals, self.jobs);
  }
};

/// Its calls come one at a time, but not always on the same thread. An exception from one ends the run,
/// and comes out of run() as it is.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual bool wants_transmissions() const { return false; }
  virtual bool wants_sketches() const { return false; }
  /// Once the method has accepted the scenario, so never for bad input. `scenario` outlives the run.
  virtual void begin(const Scenario& /*scenario*/) {}
  /// For every tick from 0.
  virtual void observe(const Frame& frame) = 0;
  /// After the last frame, unless the run failed.
  virtual void end(const Summary& /*summary*/) {}
};

}  // namespace fleetpact
