// One node's part of a run: its minds, and how it keeps its rounds in step with the other nodes'.
//
// After each round a node sends every peer a Batch, and goes on once it has theirs. Each batch names the next
// round that its sender needs, so all skip to the same one, and all end the tick together, with no word from
// the conductor. In real time a node also goes on when its own clock says so; what comes later is delayed
// mail.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "runtime/cluster/envelope.hpp"
#include "runtime/sim/round_executor.hpp"

namespace fleetpact::hosts {

/// It has no socket and reads no clock.
class NodeSession {
 public:
  /// Sends to a peer, or without one to the conductor.
  using Outlet = std::function<void(std::optional<HostIndex> peer, Content content)>;

  /// Throws BadInput for a scenario that the methods in `registry` cannot run.
  NodeSession(Setup setup, const Registry& registry, Outlet outlet);

  const Setup& setup() const { return setup_; }

  // These throw wire::Malformed for what does not fit the run, and then change nothing. The caller vouches
  // that each comes from whom it claims.
  void accept(const Call& call);
  void accept(TickStart step);
  void accept(const Greeting& greeting);
  void accept(Batch batch);

  /// Runs one round if it can. Returns when to call it again, should nothing be accepted before then.
  /// Throws RunFailure if a mind does.
  Instant advance(Instant now);

 private:
  struct Peer {
    bool present = false;
    LastHeard last_heard;
    std::deque<Batch> batches;
  };

  Peer& peer(HostIndex host);
  bool is_due(const Batch& batch) const;
  /// Whether every peer that is present has got as far as this node.
  bool is_in_step() const;
  /// In real time: when a tick has used this much of its length.
  Instant after(double fraction) const;
  void begin_tick(Instant now);
  /// Hands the due batches to the minds, and says which round comes next.
  std::optional<Round> import_batches();
  void export_batches();
  void finish_tick();

  Setup setup_;
  Outlet outlet_;
  std::size_t robots_;
  RunState state_;
  RoundExecutor executor_;
  std::vector<Peer> peers_;                  ///< By host. Its own place is never present.
  std::vector<std::uint64_t> goal_updates_;  ///< By robot: the serial of the last that was taken up.
  std::optional<TickStart> next_start_;
  std::optional<Tick> newest_tick_;
  std::optional<Round> round_;  ///< The last that was run. Empty between ticks.
  Instant tick_began_;
  std::uint32_t beat_ = 0;
  std::uint64_t rounds_run_ = 0;
  std::uint64_t undeliverable_ = 0;
};

}  // namespace fleetpact::hosts
