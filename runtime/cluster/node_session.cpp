#include "runtime/cluster/node_session.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/record/codecs.hpp"

namespace fleetpact::hosts {
namespace {

// Parts of a tick in real time. A late peer is given the first, and then an equal share of the second for
// each round. Rounds stop at the third, which leaves the rest for the commands to reach the bodies.
constexpr double kGrace = 0.3;
constexpr double kForRounds = 0.35;
constexpr double kLastCall = 0.75;

/// From one peer. Only a node that has fallen whole ticks behind loses any.
constexpr std::size_t kMaxWaitingBatches = 256;

bool fits(const OptionValue& value, const OptionInfo& info) {
  if (const auto* word = std::get_if<std::string>(&value)) return std::ranges::count(info.choices, *word) > 0;
  const double number = std::get<double>(value);
  return info.choices.empty() && info.least <= number && number <= info.most;
}

/// The conductor's release of the method may not be this node's.
Setup with_known_options(Setup setup, const Registry& registry) {
  const Scenario& scenario = setup.scenario;
  const auto method = std::ranges::find(registry, scenario.method, &MethodInfo::name);
  if (method == registry.end()) return setup;
  for (const auto& [name, value] : scenario.setting.options) {
    const auto info = std::ranges::find(method->options, name, &OptionInfo::name);
    if (info == method->options.end() || !fits(value, *info)) {
      throw BadInput("its release of the method does not take that value for the option " + name);
    }
  }
  return setup;
}

void check_board(JobBoard board, const Scenario& scenario) {
  board.jobs = scenario.jobs;
  for (const auto& [id, job] : board.drawn) {
    expect(scenario.job_stream && index_of(id) < scenario.job_count() && job.stops == scenario.stops_of(id),
           "the board has a job that is not of the stream");
  }
  const auto is_job = [&](JobId job) { return board.has(job); };
  expect(std::ranges::all_of(board.waiting, is_job), "the board has an unknown job");
  for (const std::optional<CarriedJob>& carried : board.carried) {
    expect(!carried || (is_job(carried->job) && carried->stop < board[carried->job].stops.size()),
           "a robot is bound for an unknown stop");
  }
}

std::vector<Slot> own_slots(const RunState& state, const Setup& setup) {
  std::vector<Slot> slots = state.slots();
  std::erase_if(slots, [&setup](Slot slot) { return setup.host_of[slot] != setup.host; });
  return slots;
}

}  // namespace

NodeSession::NodeSession(Setup setup, const Registry& registry, Outlet outlet)
    : setup_(with_known_options(std::move(setup), registry)),
      outlet_(std::move(outlet)),
      robots_(setup_.scenario.robots.size()),
      state_(setup_.scenario, registry),
      executor_(
          state_, own_slots(state_, setup_),
          {RunOptions::Execution::actors, setup_.threads, setup_.keep_transmissions, setup_.keep_sketches}),
      peers_(setup_.contacts.size()),
      goal_updates_(robots_) {}

NodeSession::Peer& NodeSession::peer(HostIndex host) {
  expect(host < peers_.size() && host != setup_.host, "it is from no peer of this run");
  return peers_[host];
}

void NodeSession::accept(const Call& call) {
  const bool is_new_beat = std::exchange(beat_, call.beat) != call.beat;
  Pulse pulse{setup_.term, rounds_run_};
  for (HostIndex host = 0; host < peers_.size(); ++host) {
    LastHeard& last_heard = peers_[host].last_heard;
    pulse.peers.push_back(last_heard);
    if (is_new_beat && last_heard.beats_ago != LastHeard::kNever) ++last_heard.beats_ago;
    if (host != setup_.host) outlet_(host, Greeting{setup_.host, setup_.term});
  }
  outlet_(std::nullopt, std::move(pulse));
}

void NodeSession::accept(const Greeting& greeting) { peer(greeting.from).last_heard = {greeting.term, 0}; }

void NodeSession::accept(TickStart step) {
  expect(step.bodies.size() == robots_, "it does not have a body for each robot");
  expect(std::ranges::all_of(step.present, [this](HostIndex host) { return host < peers_.size(); }),
         "it names an unknown host");
  expect(step.reports.size() == (setup_.scenario.setting.vehicles ? robots_ : 0),
         "it does not have a report for each vehicle");
  for (const GoalUpdate& update : step.goal_updates)
    expect(update.change.robot < robots_, "a goal is for no robot");
  check_board(step.board, setup_.scenario);
  if (step.tick <= newest_tick_) return;
  newest_tick_ = step.tick;
  next_start_ = std::move(step);
}

void NodeSession::accept(Batch batch) {
  std::deque<Batch>& waiting = peer(batch.from).batches;
  const auto lives_on = [this](RobotId id, HostIndex host) {
    const bool exists =
        index_of(id) < robots_ || (id == kArbiter && setup_.scenario.setting.has_central_arbiter());
    return exists && setup_.host_of[slot_of(id, robots_)] == host;
  };
  for (const Parcel& parcel : batch.parcels) {
    expect(lives_on(parcel.from, batch.from), "a peer speaks for a robot that it does not host");
    expect(std::ranges::all_of(parcel.to, [&](RobotId to) { return lives_on(to, setup_.host); }),
           "it is for a robot that is not here");
  }
  if (waiting.size() == kMaxWaitingBatches) waiting.pop_front();
  waiting.push_back(std::move(batch));
}

bool NodeSession::is_due(const Batch& batch) const {
  return std::pair(batch.tick, batch.round) <= std::pair(state_.tick, *round_);
}

bool NodeSession::is_in_step() const {
  return std::ranges::all_of(peers_, [this](const Peer& peer) {
    if (!peer.present || peer.batches.empty()) return !peer.present;
    return std::pair(peer.batches.back().tick, peer.batches.back().round) >= std::pair(state_.tick, *round_);
  });
}

Instant NodeSession::after(double fraction) const {
  return tick_began_ + span_of(fraction * setup_.scenario.setting.tick_seconds);
}

Instant NodeSession::advance(Instant now) {
  const Setting& setting = setup_.scenario.setting;
  if (next_start_) {
    if (round_) finish_tick();
    begin_tick(now);
    return now;
  }
  if (!round_) return Instant::max();

  const bool in_step = is_in_step();
  if (!in_step) {
    if (setting.lockstep) return Instant::max();
    const Instant due =
        after(kGrace + (kForRounds * static_cast<double>(round_->value) / std::max(1, setting.rounds)));
    if (now < due) return due;
  }
  std::optional<Round> next = import_batches();
  if (!in_step) next = *round_ + 1;  // The late peer may yet have something to ask.
  if (!next || next->value > setting.rounds || (!setting.lockstep && now > after(kLastCall))) {
    finish_tick();
    return Instant::max();
  }
  round_ = next;
  executor_.run_round(*next);
  export_batches();
  return setting.lockstep && !is_in_step() ? Instant::max() : now;
}

void NodeSession::begin_tick(Instant now) {
  for (Peer& peer : peers_) peer.present = false;
  for (const HostIndex host : next_start_->present) peers_[host].present = host != setup_.host;
  state_.bodies = std::move(next_start_->bodies);
  state_.reports = std::move(next_start_->reports);
  state_.board.waiting = std::move(next_start_->board.waiting);
  state_.board.carried = std::move(next_start_->board.carried);
  state_.board.drawn = std::move(next_start_->board.drawn);
  state_.set(next_start_->tick);
  for (const auto& [serial, change] : next_start_->goal_updates) {
    if (std::exchange(goal_updates_[change.robot], serial) == serial) continue;
    change.enter_in(setup_.scenario, state_);
    executor_.update_mission(change.robot);
  }
  next_start_.reset();
  tick_began_ = now;
  round_ = Round{0};
  executor_.sense();
  export_batches();
}

std::optional<Round> NodeSession::import_batches() {
  std::optional<Round> next;
  const auto need = [&](std::optional<Round> round) {
    if (round) next = std::max(*round_ + 1, std::min(next.value_or(*round), *round));
  };
  for (Peer& peer : peers_) {
    for (; !peer.batches.empty() && is_due(peer.batches.front()); peer.batches.pop_front()) {
      Batch& batch = peer.batches.front();
      if (batch.tick == state_.tick) need(batch.next);
      for (Parcel& parcel : batch.parcels) {
        const std::uint64_t sender = state_.faults.name_hash(slot_of(parcel.from, robots_));
        executor_.import_mail(
            {{parcel.from, parcel.epoch, batch.tick, std::move(parcel.message), batch.round},
             parcel.sequence,
             signal_key(sender, batch.tick, batch.round, parcel.sequence),
             parcel.sending},
            parcel.to);
      }
    }
    if (!peer.batches.empty() && peer.batches.front().tick == state_.tick) need(peer.batches.front().round);
  }
  need(executor_.next_round());
  return next;
}

void NodeSession::export_batches() {
  ++rounds_run_;
  std::vector<Batch> batches(peers_.size(), {setup_.host, state_.tick, *round_, executor_.next_round()});
  executor_.export_mail([&](Slot to, const Signal& signal) {
    const HostIndex host = setup_.host_of[to];
    if (!peers_[host].present) return void(++undeliverable_);
    std::vector<Parcel>& parcels = batches[host].parcels;
    const Packet& packet = signal.packet;
    if (parcels.empty() || parcels.back().from != packet.from || parcels.back().sequence != signal.sequence) {
      parcels.push_back({packet.from, packet.epoch, signal.sequence, packet.message, {}, signal.sending});
    }
    parcels.back().to.push_back(id_at(to, robots_));
  });
  for (HostIndex host = 0; host < peers_.size(); ++host) {
    if (peers_[host].present) outlet_(host, std::move(batches[host]));
  }
}

void NodeSession::finish_tick() {
  round_.reset();
  Report report{setup_.term, state_.tick};
  executor_.finish_tick(report.decisions);
  report.decisions.accounts.messages.dropped += std::exchange(undeliverable_, 0);
  outlet_(std::nullopt, std::move(report));
}

}  // namespace fleetpact::hosts
