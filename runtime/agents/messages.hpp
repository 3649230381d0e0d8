// All that agents publish, send each other and store. Each struct travels as protocol/core/wire.hpp says.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "geometry/hash.hpp"
#include "protocol/core/message.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact::agents {

/// Agents speak one version only.
inline constexpr int kProtocol = 1;
/// What the central arbiter is called, as a robot and as a vehicle.
inline constexpr const char* kArbiterRobot = "arbiter";

/// The same in every agent, whatever its scenario lists.
inline RobotId id_of(const std::string& robot) {
  return robot == kArbiterRobot ? kArbiter : static_cast<RobotId>(hash_bytes(robot) >> 33U);
}

/// Hashes of what the agents of a fleet must have in common.
struct Terms {
  std::uint64_t map = 0;
  std::uint64_t stations = 0;
  std::uint64_t rules = 0;

  friend bool operator==(const Terms&, const Terms&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.map, self.stations, self.rules); }
};

/// Orders all that one robot's agents have published.
struct Version {
  std::int64_t life = 0;  ///< Grows each time that an agent joins for it.
  std::int64_t serial = 0;

  friend auto operator<=>(const Version&, const Version&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.life, self.serial); }
};

/// For people who ask.
struct Status {
  std::optional<Point> position{};
  std::optional<Point> goal{};
  std::int64_t goal_stamp = 0;  ///< Of the posted goal that the rest is about, or 0 for the scenario's.
  bool has_arrived = false;
  bool is_blocked = false;
  std::string reason{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.position, self.goal, self.goal_stamp, self.has_arrived, self.is_blocked, self.reason);
  }
};

/// What an agent publishes on the broker, at least once a second.
struct Notice {
  std::string robot{};
  std::uint64_t agent = 0;  ///< Store::id
  Terms terms{};
  Version version{};
  std::string vehicle{};  ///< "manufacturer/serial"
  Body body{};
  double time = 0;              ///< By the fleet's clock, which only the minds go by.
  std::vector<Point> anchor{};  ///< Empty while it does not know what it holds. Its last anchor then stands.
  Status status{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.agent, self.terms, self.version, self.vehicle, self.body, self.time,
                 self.anchor, self.status);
  }
};

/// A Notice as it is published. This much is the same in every version.
struct VersionedNotice {
  int protocol = kProtocol;
  std::string notice{};

  static auto fields(auto& self, auto&& visit) { return visit(self.protocol, self.notice); }
};

/// Where an agent listens.
struct Peer {
  std::string address{};
  std::string key{};  ///< The bytes of its public key, if the fleet has keys.

  friend auto operator<=>(const Peer&, const Peer&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.address, self.key); }
};

// The records that every agent has a copy of.

/// By robot.
struct Member {
  std::uint64_t agent = 0;
  std::int64_t life = 0;
  Peer peer{};
  std::string vehicle{};
  Body body{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.agent, self.life, self.peer, self.vehicle, self.body);
  }
};

/// By vehicle: an operator's word that it has left the floor.
struct Removal {
  Version through{};  ///< Notices up to this one are void.

  static auto fields(auto& self, auto&& visit) { return visit(self.through); }
};

/// By robot.
struct PostedGoal {
  std::int64_t revision = 0;
  std::optional<Point> goal{};

  static auto fields(auto& self, auto&& visit) { return visit(self.revision, self.goal); }
};

struct KeptJob {
  enum class State : std::uint8_t { waiting, running, done, cancelled, failed };

  JobId id{};
  std::string name{};
  std::vector<StationId> stops{};
  std::int64_t priority = 0;
  Tick posted{};
  State state = State::waiting;
  std::string robot{};

  bool is_over() const { return state > State::running; }
  static auto fields(auto& self, auto&& visit) {
    return visit(self.id, self.name, self.stops, self.priority, self.posted, self.state, self.robot);
  }
};

/// By the robot whose agent keeps them. Only that one changes it.
using KeptJobs = std::vector<KeptJob>;

/// Of two records under one key, that with the greater stamp stands.
struct Stamp {
  std::int64_t count = 0;
  std::uint64_t author = 0;

  friend auto operator<=>(const Stamp&, const Stamp&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.count, self.author); }
};

struct Record {
  /// A removal comes before the member that replaces the removed one.
  using Value = std::variant<Removal, Member, PostedGoal, KeptJobs>;

  std::string name{};
  Stamp stamp{};
  Value value{};

  static auto fields(auto& self, auto&& visit) { return visit(self.name, self.stamp, self.value); }
};

// Mail between agents. Any of it may be lost, late or repeated.

/// Asks for a comparison of records, if the receiver's differ.
struct Digest {
  std::uint64_t hash = 0;
  bool wants_all = false;  ///< The sender is joining.

  static auto fields(auto& self, auto&& visit) { return visit(self.hash, self.wants_all); }
};

/// Asks for the records that are newer than these.
struct Index {
  std::map<std::string, Stamp> stamps{};
  bool is_reply = false;

  static auto fields(auto& self, auto&& visit) { return visit(self.stamps, self.is_reply); }
};

struct Update {
  std::vector<Record> records{};
  bool is_all = false;

  static auto fields(auto& self, auto&& visit) { return visit(self.records, self.is_all); }
};

/// What a mind has transmitted in one round.
struct Radio {
  Epoch epoch{};
  Tick tick{};
  Round round{};
  Version anchor{};         ///< The sender's last that was echoed.
  std::uint64_t kinds = 0;  ///< A hash of the bodies that its method was set up for.
  std::vector<std::shared_ptr<const Message>> messages{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.epoch, self.tick, self.round, self.anchor, self.kinds, self.messages);
  }
};

/// To a job's keeper.
struct JobRequest {
  enum class Kind : std::uint8_t { begin, finish, cancel };

  Kind kind = Kind::begin;
  JobId job{};

  static auto fields(auto& self, auto&& visit) { return visit(self.kind, self.job); }
};

struct Letter {
  using Content = std::variant<Digest, Index, Update, Radio, JobRequest>;

  std::uint64_t agent = 0;
  Terms terms{};
  double time = 0;
  Content content{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.agent, self.terms, self.time, self.content);
  }
};

/// One message on a socket. This much is the same in every version, so that any agent can be told why it is
/// refused.
struct Parcel {
  int protocol = kProtocol;
  std::string from{};
  std::string to{};  ///< Empty for whichever robots are at that address.
  Peer sender{};
  std::string refusal{};
  std::string letter{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.protocol, self.from, self.to, self.sender, self.refusal, self.letter);
  }
};

/// Whether geometry can reckon with it.
inline bool is_sound(Point point) { return std::abs(point.x) + std::abs(point.y) < 1e10; }
inline bool is_sound(const Body& body) {
  constexpr double kMost = 1e6;
  const auto is_fair = [](double value) { return value > 0 && value < kMost; };
  return is_fair(body.reach()) && is_fair(body.speed) && is_fair(body.accel.value_or(1));
}

}  // namespace fleetpact::agents
