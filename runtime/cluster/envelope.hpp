// What the processes of a run say to each other. docs/hosts.md tells the conversation.
//
// The conductor is the process that ran `run`. Any change here, or in a struct that one of these holds,
// raises kHostProtocol.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "runtime/cluster/transport.hpp"
#include "runtime/sim/fleet.hpp"

namespace fleetpact::hosts {

inline constexpr std::uint64_t kHostProtocol = 5;
inline constexpr std::size_t kMaxHosts = 256;

/// A host's place in the run's list.
using HostIndex = std::size_t;
/// One stay of a host in a run. It grows each time that the conductor gives the host up.
using Term = std::uint32_t;

// From the conductor to a node.

/// The heartbeat. All silences are counted in its beats, so a conductor that is suspended blames nobody.
struct Call {
  Term term = 0;
  std::uint32_t beat = 0;

  static auto fields(auto& self, auto&& visit) { return visit(self.term, self.beat); }
};

struct Setup {
  Term term = 0;
  HostIndex host = 0;
  std::vector<Contact> contacts{};
  std::vector<HostIndex> host_of{};  ///< By slot, the arbiter's too.
  Scenario scenario{};
  double timeout_seconds = 0;  ///< After so long a silence of its conductor, a node takes another's run.
  unsigned threads = 0;
  bool keep_transmissions = false;
  bool keep_sketches = false;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.term, self.host, self.contacts, self.host_of, self.scenario, self.timeout_seconds,
                 self.threads, self.keep_transmissions, self.keep_sketches);
  }
};

/// A robot's last goal in a fleet that stays up.
struct GoalUpdate {
  std::uint64_t serial = 0;  ///< Grows with each.
  NewGoal change;

  static auto fields(auto& self, auto&& visit) { return visit(self.serial, self.change); }
};

/// Each stands alone, since a node may miss any. A Setup has the missions that the run began with, from which
/// all hosts work out the same lattice.
struct TickStart {
  Tick tick;
  std::vector<BodyState> bodies;
  std::vector<HostIndex> present;  ///< The hosts that take part in this tick.
  std::vector<GoalUpdate> goal_updates{};
  std::vector<vehicle::Report> reports{};  ///< By robot, if the bodies are outside vehicles.
  JobBoard board{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.tick, self.bodies, self.present, self.goal_updates, self.reports, self.board);
  }
};

struct Dismissal {
  static auto fields(auto& /*self*/, auto&& visit) { return visit(); }
};

// From a node to the conductor.

/// Answers a Call: the node is not set up for that term.
struct Vacancy {
  Term term = 0;
  bool busy = false;  ///< It serves another run.

  static auto fields(auto& self, auto&& visit) { return visit(self.term, self.busy); }
};

/// When a node last heard a Greeting from a peer.
struct LastHeard {
  static constexpr std::uint32_t kNever = std::numeric_limits<std::uint32_t>::max();

  Term term = 0;  ///< The peer's.
  std::uint32_t beats_ago = kNever;

  static auto fields(auto& self, auto&& visit) { return visit(self.term, self.beats_ago); }
};

/// Answers a Call: the node is at work.
struct Pulse {
  Term term = 0;
  std::uint64_t rounds_run = 0;
  std::vector<LastHeard> peers{};  ///< By host.

  static auto fields(auto& self, auto&& visit) { return visit(self.term, self.rounds_run, self.peers); }
};

struct Report {
  Term term = 0;
  Tick tick{};
  Decisions decisions{};

  static auto fields(auto& self, auto&& visit) { return visit(self.term, self.tick, self.decisions); }
};

/// The node cannot go on with the run.
struct Failure {
  std::string reason;
  static auto fields(auto& self, auto&& visit) { return visit(self.reason); }
};

// From node to node.

/// Goes to every peer on every Call.
struct Greeting {
  HostIndex from = 0;
  Term term = 0;

  static auto fields(auto& self, auto&& visit) { return visit(self.from, self.term); }
};

/// One transmission, with those of its receivers that live on one host.
struct Parcel {
  RobotId from{};
  Epoch epoch;
  std::uint32_t sequence = 0;
  std::shared_ptr<const Message> message;
  std::vector<RobotId> to;
  double sending = 0;  ///< As in Signal.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.from, self.epoch, self.sequence, self.message, self.to, self.sending);
  }
};

/// All that one host has for another from one round. It goes even if empty, to say that the round is done.
struct Batch {
  HostIndex from = 0;
  Tick tick{};
  Round round{};
  std::optional<Round> next{};  ///< The next round that the sender needs.
  std::vector<Parcel> parcels{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.from, self.tick, self.round, self.next, self.parcels);
  }
};

using Content =
    std::variant<Call, Setup, TickStart, Dismissal, Vacancy, Pulse, Report, Failure, Greeting, Batch>;

struct Envelope {
  std::uint64_t run = 0;  ///< Drawn at random by the conductor.
  Content content;
};

struct OtherVersion : wire::Malformed {
  explicit OtherVersion(std::uint64_t version);
};

/// Text that another process had a hand in, made fit for a terminal or a log.
std::string as_one_line(std::string_view text);

/// Throws RunFailure beyond kMaxMessageBytes.
std::string seal(const Envelope& envelope);
/// Throws wire::Malformed, for a Setup that does not hold together too.
Envelope unseal(std::string_view bytes);
Envelope unseal(const Incoming& incoming);

}  // namespace fleetpact::hosts
