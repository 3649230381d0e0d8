#include "runtime/cluster/share.hpp"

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

std::vector<Seat> own_seats(const Stage& stage, const Setup& setup) {
  std::vector<Seat> seats = stage.seats();
  std::erase_if(seats, [&setup](Seat seat) { return setup.host_of[seat] != setup.host; });
  return seats;
}

}  // namespace

Share::Share(Setup setup, const Registry& registry, Outlet outlet)
    : setup_(with_known_options(std::move(setup), registry)),
      outlet_(std::move(outlet)),
      robots_(setup_.scenario.robots.size()),
      stage_(setup_.scenario, registry),
      host_(stage_, own_seats(stage_, setup_),
            {RunOptions::Execution::actors, setup_.threads, setup_.keep_transmissions, setup_.keep_sketches}),
      peers_(setup_.contacts.size()),
      postings_(robots_) {}

Share::Peer& Share::peer(HostIndex host) {
  expect(host < peers_.size() && host != setup_.host, "it is from no peer of this run");
  return peers_[host];
}

void Share::accept(const Call& call) {
  const bool is_new_beat = std::exchange(beat_, call.beat) != call.beat;
  Pulse pulse{setup_.term, rounds_run_};
  for (HostIndex host = 0; host < peers_.size(); ++host) {
    Hearing& hearing = peers_[host].hearing;
    pulse.peers.push_back(hearing);
    if (is_new_beat && hearing.beats_ago != Hearing::kNever) ++hearing.beats_ago;
    if (host != setup_.host) outlet_(host, Greeting{setup_.host, setup_.term});
  }
  outlet_(std::nullopt, std::move(pulse));
}

void Share::accept(const Greeting& greeting) { peer(greeting.from).hearing = {greeting.term, 0}; }

void Share::accept(Step step) {
  expect(step.bodies.size() == robots_, "it does not have a body for each robot");
  expect(std::ranges::all_of(step.present, [this](HostIndex host) { return host < peers_.size(); }),
         "it names an unknown host");
  expect(step.reports.size() == (setup_.scenario.setting.vehicles ? robots_ : 0),
         "it does not have a report for each vehicle");
  for (const Posting& posting : step.postings)
    expect(posting.change.robot < robots_, "a goal is for no robot");
  if (step.tick <= newest_tick_) return;
  newest_tick_ = step.tick;
  next_step_ = std::move(step);
}

void Share::accept(Batch batch) {
  std::deque<Batch>& waiting = peer(batch.from).batches;
  const auto lives_on = [this](RobotId id, HostIndex host) {
    const bool exists =
        index_of(id) < robots_ || (id == kArbiter && setup_.scenario.setting.arbiter == ArbiterKind::central);
    return exists && setup_.host_of[seat_of(id, robots_)] == host;
  };
  for (const Parcel& parcel : batch.parcels) {
    expect(lives_on(parcel.from, batch.from), "a peer speaks for a robot that it does not host");
    expect(std::ranges::all_of(parcel.to, [&](RobotId to) { return lives_on(to, setup_.host); }),
           "it is for a robot that is not here");
  }
  if (waiting.size() == kMaxWaitingBatches) waiting.pop_front();
  waiting.push_back(std::move(batch));
}

bool Share::is_due(const Batch& batch) const {
  return std::pair(batch.tick, batch.round) <= std::pair(stage_.tick, *round_);
}

bool Share::is_in_step() const {
  return std::ranges::all_of(peers_, [this](const Peer& peer) {
    if (!peer.present || peer.batches.empty()) return !peer.present;
    return std::pair(peer.batches.back().tick, peer.batches.back().round) >= std::pair(stage_.tick, *round_);
  });
}

Instant Share::after(double fraction) const {
  return tick_began_ + span_of(fraction * setup_.scenario.setting.tick_seconds);
}

Instant Share::advance(Instant now) {
  const Setting& setting = setup_.scenario.setting;
  if (next_step_) {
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
  host_.run_round(*next);
  export_batches();
  return setting.lockstep && !is_in_step() ? Instant::max() : now;
}

void Share::begin_tick(Instant now) {
  for (Peer& peer : peers_) peer.present = false;
  for (const HostIndex host : next_step_->present) peers_[host].present = host != setup_.host;
  stage_.bodies = std::move(next_step_->bodies);
  stage_.reports = std::move(next_step_->reports);
  stage_.set(next_step_->tick);
  for (const auto& [serial, change] : next_step_->postings) {
    if (std::exchange(postings_[change.robot], serial) == serial) continue;
    change.enter_in(setup_.scenario, stage_);
    host_.renew(change.robot);
  }
  next_step_.reset();
  tick_began_ = now;
  round_ = Round{0};
  host_.sense();
  export_batches();
}

std::optional<Round> Share::import_batches() {
  std::optional<Round> next;
  const auto need = [&](std::optional<Round> round) {
    if (round) next = std::max(*round_ + 1, std::min(next.value_or(*round), *round));
  };
  for (Peer& peer : peers_) {
    for (; !peer.batches.empty() && is_due(peer.batches.front()); peer.batches.pop_front()) {
      Batch& batch = peer.batches.front();
      if (batch.tick == stage_.tick) need(batch.next);
      for (Parcel& parcel : batch.parcels) {
        const std::uint64_t sender = stage_.faults.name_hash(seat_of(parcel.from, robots_));
        host_.import_mail({{parcel.from, parcel.epoch, batch.tick, std::move(parcel.message)},
                           batch.round,
                           parcel.sequence,
                           signal_key(sender, batch.tick, batch.round, parcel.sequence)},
                          parcel.to);
      }
    }
    if (!peer.batches.empty() && peer.batches.front().tick == stage_.tick) need(peer.batches.front().round);
  }
  need(host_.next_round());
  return next;
}

void Share::export_batches() {
  ++rounds_run_;
  std::vector<Batch> batches(peers_.size(), {setup_.host, stage_.tick, *round_, host_.next_round()});
  host_.export_mail([&](Seat to, const Signal& signal) {
    const HostIndex host = setup_.host_of[to];
    if (!peers_[host].present) return void(++undeliverable_);
    std::vector<Parcel>& parcels = batches[host].parcels;
    const Packet& packet = signal.packet;
    if (parcels.empty() || parcels.back().from != packet.from || parcels.back().sequence != signal.sequence) {
      parcels.push_back({packet.from, packet.epoch, signal.sequence, packet.message, {}});
    }
    parcels.back().to.push_back(id_at(to, robots_));
  });
  for (HostIndex host = 0; host < peers_.size(); ++host) {
    if (peers_[host].present) outlet_(host, std::move(batches[host]));
  }
}

void Share::finish_tick() {
  round_.reset();
  Report report{setup_.term, stage_.tick};
  host_.finish_tick(report.decisions);
  report.decisions.accounts.messages.dropped += std::exchange(undeliverable_, 0);
  outlet_(std::nullopt, std::move(report));
}

}  // namespace fleetpact::hosts
