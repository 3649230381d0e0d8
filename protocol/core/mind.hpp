// A mind is a pure state machine. It is told what its robot senses and what it hears, and answers with
// Effects. It has no clock, no shared random stream and no way to reach the world or another mind, so
// the same code runs in a unit test, in lockstep and across hosts.
#pragma once

#include <algorithm>
#include <any>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/core/echo.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/core/message.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

struct JobBoard;
struct Sketch;

/// A body within range. Its goal and its plan cannot be sensed.
struct SensedBody {
  RobotId id{};
  Pose pose;
  Point velocity;  ///< Over the last step: cells a tick on a grid, m/s in the plane.
  const Body* body = nullptr;
};

/// What a robot knows at the start of a tick. The central arbiter has no body, and gets only `tick` and
/// `board`.
struct Senses {
  Tick tick;
  Pose pose;
  Point velocity;
  bool can_move = true;            ///< False if the body will refuse this step.
  std::size_t goals_reached = 0;   ///< How many of the mission's goals the body has touched, in order.
  std::vector<SensedBody> bodies;  ///< Sorted by id. These are also the robots in reach of its radio.
  std::vector<Echo> scan{};        ///< In place of `bodies`, under Perception::range_sensor.

  std::any from_body{};             ///< What a Follower needs to know of a body that keeps its own pace.
  const JobBoard* board = nullptr;  ///< See protocol/core/work.hpp.
};

/// A mind's own view of whether its robot will arrive.
struct Outlook {
  enum class Kind : std::uint8_t { hopeful, stuck, unsolvable };

  Kind kind = Kind::hopeful;
  /// For `stuck`: when the oldest evidence was gathered. A fault that ended later may have outdated it. For
  /// `hopeful`: until when the robot stands still because it was told to, which is no sign of being stuck.
  Tick as_of;
  std::string reason;
  std::vector<RobotId> involved;  ///< The robots that `reason` is about; the summary adds their names.

  friend bool operator==(const Outlook&, const Outlook&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.kind, self.as_of, self.reason, self.involved);
  }
};

/// All that one call of a mind does. The caller hands it in empty.
struct Effects {
  struct Transmission {
    std::optional<RobotId> to;  ///< Empty for every robot in range, which leaves out the central arbiter.
    std::shared_ptr<const Message> message;
  };

  /// A contribution to one of the method's counters.
  struct Tally {
    enum class Kind : std::uint8_t { sum, peak };
    std::string_view counter;  ///< One of MethodInfo::counters.
    std::int64_t amount = 1;
    Kind kind = Kind::sum;
  };

  std::vector<Transmission> transmissions;
  /// Where the body should be when this tick ends. The last one given in a tick counts; with none it brakes.
  std::optional<Pose> motion;
  /// Goes with `motion`, for a body with `accel`: its pose after each further tick in which it stalls or
  /// gets no motion, so that it brakes along its path. Beyond these it brakes in a straight line.
  std::vector<Pose> braking;
  /// Kept for the robot's next life, as Mission::commitment.
  std::optional<Commitment> commitment;
  /// A later round of this tick in which to call `hear` even if there is no mail. Each call of the
  /// mind replaces the request before it, so a mind that still wants one asks again.
  std::optional<Round> wake;
  /// Stands until the next one, or until a crash.
  std::optional<Outlook> outlook;
  std::vector<Tally> tallies;

  std::any to_body{};  ///< What a Follower says to a body that keeps its own pace, in place of `motion`.
  /// Asks the board for a job on whose first stop the robot stands. The next tick's board has the answer.
  std::optional<JobId> begins{};

  template <class Content>
  void broadcast(Content content, Channel channel = Channel::method) {
    transmissions.push_back({std::nullopt, Message::of(std::move(content), channel)});
  }
  /// `to` is a robot in range or kArbiter; the central arbiter reaches every robot.
  template <class Content>
  void send(RobotId to, Content content, Channel channel = Channel::method) {
    transmissions.push_back({to, Message::of(std::move(content), channel)});
  }
  void wake_by(Round round) { wake = std::min(wake.value_or(round), round); }
  void count(std::string_view counter, std::int64_t amount = 1) { tallies.push_back({counter, amount}); }
  void peak(std::string_view counter, std::int64_t amount) {
    tallies.push_back({counter, amount, Tally::Kind::peak});
  }

  /// Empties it and keeps its memory.
  void clear() {
    transmissions.clear();
    tallies.clear();
    motion.reset();
    braking.clear();
    commitment.reset();
    wake.reset();
    outlook.reset();
    to_body.reset();
    begins.reset();
  }
};

class Mind {
 public:
  virtual ~Mind() = default;

  /// Round 0 of a tick. `senses` stays valid until the next call of `sense`.
  virtual void sense(const Senses& senses, Effects& effects) = 0;

  /// A round from 1 to Setting::rounds in which there is mail, or for which the mind asked to be woken.
  /// What it transmits in the last round is heard in the next tick at the earliest.
  virtual void hear(Round round, std::span<const Packet> inbox, Effects& effects) = 0;

  /// Fills an empty sketch (protocol/core/sketch.hpp) after a tick's last round, if the run is being
  /// recorded.
  virtual void sketch(Sketch& /*sketch*/) const {}

  /// Between two ticks, if the method declares Abilities::live_goals: the robot has new goals, or none any
  /// more. From the next `sense`, Senses::goals_reached counts these. The body is the same, and may be
  /// moving.
  virtual void set_mission(const Mission& /*mission*/) {}
};

}  // namespace fleetpact
