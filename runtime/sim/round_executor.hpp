// The minds that live in this process, and their radios: takes them through the rounds of a tick.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "actors/minds.hpp"
#include "runtime/sim/decisions.hpp"
#include "runtime/sim/radio/mail_exchange.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/sim/run_state.hpp"
#include "runtime/sim/statements.hpp"
#include "runtime/sim/worker_pool.hpp"

namespace fleetpact {

class RoundExecutor {
 public:
  struct Options {
    RunOptions::Execution execution = RunOptions::Execution::actors;
    unsigned threads = 0;
    bool keep_transmissions = false;
    bool keep_sketches = false;
  };

  /// Hosts the minds in `slots`. `state` must outlive it.
  RoundExecutor(const RunState& state, std::vector<Slot> slots, const Options& options);

  /// Round 0 of the RunState's current tick. Before it, minds crash and restart as the faults say.
  /// A life's epoch is the tick at which it starts, which grows even if the whole process is replaced.
  /// This and `run_round` throw RunFailure if a mind throws.
  void sense();
  /// The next round in which there is mail, here or from here, or a mind to wake.
  std::optional<Round> next_round() const;
  /// Any round after the last one, up to `next_round`.
  void run_round(Round round);
  /// Between rounds: hands over, as `take(slot, signal)`, the last round's mail for slots on other hosts.
  void export_mail(auto take) { exchange_.intercept(shards_.size(), take); }
  /// Between rounds: mail from another host for the next one. All its receivers live here.
  void import_mail(Signal signal, std::span<const RobotId> receivers);
  /// Adds all that the minds decided in this tick. The mail under way is heard in a later one.
  void finish_tick(Decisions& decisions);
  /// A whole tick, for a host that has all the minds.
  void think(Decisions& decisions);
  /// Between ticks: hands a robot that lives here the mission that the scenario now has for it.
  void update_mission(Slot robot);

 private:
  /// What the runtime keeps for one mind. Only the worker that serves its shard touches it.
  struct alignas(64) Endpoint {
    Mailbox mailbox;
    std::optional<Epoch> epoch;  ///< Empty while it is down.
    std::optional<Round> wake;   ///< As the mind asked.
    std::optional<Round> alarm;  ///< The same, or earlier for delayed mail.
    std::uint64_t handled = 0;   ///< Messages in and out.
    Senses senses;
    std::vector<RobotId> in_range;
    Bandwidth transmitter;
  };

  /// Slots whose bodies are close together, so that most mail stays in one core's cache.
  struct alignas(64) Shard {
    using Alarm = std::pair<Round, Slot>;
    std::span<const Slot> slots;
    std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms;  ///< Some may be outdated.
  };

  /// A slot that has a turn in this round.
  struct Wakeup {
    Slot slot = 0;
    std::vector<const Signal*> mail{};
  };

  struct alignas(64) Worker {
    std::size_t number = 0;
    Decisions decisions;
    std::vector<Wakeup> wakeups;           ///< It only grows, so that the lists of mail keep their memory.
    std::vector<std::uint32_t> wakeup_of;  ///< By slot: one more than its place there, or 0.
    std::vector<Slot> with_news;           ///< For Statements::tell.
    std::vector<Packet> inbox;
    Effects effects;
  };

  void supervise();
  void end_life(Slot slot);
  /// The next life starts with the next tick.
  void renew(Slot robot);
  void draw_shards();
  void serve_all(std::size_t load);
  void serve(Worker& worker, std::size_t shard);
  std::span<Wakeup> gather_wakeups(Worker& worker, std::size_t shard);
  void take_turn(Worker& worker, Shard& shard, Slot slot, std::span<const Signal*> mail);
  void apply_effects(Worker& worker, Slot slot);
  void transmit(Worker& worker, Slot from, std::uint32_t sequence, Effects::Transmission& transmission);
  Mailbox::Opening opening(Slot slot) const;
  /// Puts the mail of the round that was run last into its mailboxes, and forgets all alarms.
  void end_rounds();
  /// Calls `act`, and blames the mind in `slot` for what it throws.
  void on_behalf_of(Slot slot, auto act) const;

  const RunState& state_;
  std::size_t robots_;
  Options options_;
  std::vector<Slot> slots_;  ///< In the order of the shards.
  std::vector<Endpoint> endpoints_;
  std::vector<Worker> workers_;
  std::vector<Shard> shards_;
  std::vector<std::uint16_t> shard_of_;  ///< By slot. One more than there are for a slot on another host.
  Statements statements_;
  std::unique_ptr<Minds> minds_;
  MailExchange exchange_;
  Round round_;
  Tick redraw_at_;
  std::optional<std::size_t> supervised_changes_;  ///< Empty while any mind waits to be started.
  WorkerPool pool_;
};

}  // namespace fleetpact
