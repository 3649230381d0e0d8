#include "runtime/sim/round_executor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "actors/prefetch.hpp"
#include "geometry/hash.hpp"

namespace fleetpact {
namespace {

/// A round with fewer deliveries than this is over before a second thread could help.
constexpr std::size_t kSharedLoad = 48;
constexpr std::size_t kSlotsForAThread = 100;
constexpr std::size_t kShardsForAThread = 16;
constexpr std::size_t kMaxShards = 512;
constexpr std::int64_t kTicksBetweenRedraws = 16;

std::size_t count_workers(const RoundExecutor::Options& options, std::size_t slots) {
  if (options.execution == RunOptions::Execution::calling_thread) return 1;
  const std::size_t fitting =
      std::min<std::size_t>(std::thread::hardware_concurrency(), slots / kSlotsForAThread);
  const std::size_t wanted = options.threads == 0 ? fitting : std::min<std::size_t>(options.threads, slots);
  return std::clamp<std::size_t>(wanted, 1, kMaxThreads);
}

std::size_t count_shards(std::size_t workers) {
  return workers == 1 ? 1 : std::min(workers * kShardsForAThread, kMaxShards);
}

void count(const Effects::Tally& tally, const MethodInfo& method, Accounts& accounts) {
  const auto known = std::ranges::find(method.counters, tally.counter);
  if (known == method.counters.end()) {
    throw std::logic_error(fmt::format("its method has no counter '{}'", tally.counter));
  }
  accounts.counters.resize(method.counters.size());
  Accounts::Counter& counter = accounts.counters[known - method.counters.begin()];
  if (tally.kind == Effects::Tally::Kind::sum) {
    counter.sum += tally.amount;
  } else {
    counter.peak = std::max(counter.peak, tally.amount);
  }
}

}  // namespace

RoundExecutor::RoundExecutor(const RunState& state, std::vector<Slot> slots, const Options& options)
    : state_(state),
      robots_(state.scenario.robots.size()),
      options_(options),
      slots_(std::move(slots)),
      endpoints_(robots_ + 1),
      workers_(count_workers(options, slots_.size())),
      shards_(count_shards(workers_.size())),
      shard_of_(robots_ + 1, static_cast<std::uint16_t>(shards_.size())),
      statements_(robots_),
      minds_((options.execution == RunOptions::Execution::actors ? supervised_actors : plain_objects)(
          {*state.method, state.scenario.robots, statements_.commitments()})),
      exchange_(workers_.size(), shards_.size() + 1),
      pool_(static_cast<unsigned>(workers_.size()), shards_.size(),
            [this](unsigned worker, std::size_t shard) { serve(workers_[worker], shard); }) {
  for (std::size_t number = 0; number < workers_.size(); ++number) {
    workers_[number].number = number;
    workers_[number].wakeup_of.resize(robots_ + 1);
  }
}

void RoundExecutor::on_behalf_of(Slot slot, auto act) const {
  const auto failure = [&](const char* what) {
    return RunFailure(fmt::format("{} failed at tick {}: {}", state_.title(slot), state_.tick.value, what));
  };
  try {
    act();
  } catch (const std::exception& error) {
    throw failure(error.what());
  } catch (...) {
    throw failure("its mind threw something that is not an exception");
  }
}

void RoundExecutor::sense() {
  if (std::exchange(supervised_changes_, state_.faults.changes()) != state_.faults.changes()) supervise();
  if (state_.tick >= redraw_at_) draw_shards();
  round_ = Round{0};
  serve_all(slots_.size());
}

void RoundExecutor::supervise() {
  for (const Slot slot : slots_) {
    Endpoint& endpoint = endpoints_[slot];
    const RobotId id = id_at(slot, robots_);
    if (state_.faults.crashed(slot) && endpoint.epoch) {
      end_life(slot);
    } else if (!state_.faults.crashed(slot) && !endpoint.epoch) {
      const Epoch epoch{state_.tick.value};
      on_behalf_of(slot, [&] {
        if (minds_->start(id, epoch)) endpoint.epoch = epoch;
      });
    }
  }
}

void RoundExecutor::end_life(Slot slot) {
  minds_->crash(id_at(slot, robots_));
  endpoints_[slot].epoch.reset();
  if (slot == robots_) return;
  statements_.forget_outlook(slot);
  workers_.front().with_news.push_back(slot);
}

void RoundExecutor::renew(Slot robot) {
  if (endpoints_[robot].epoch) end_life(robot);
  supervised_changes_.reset();
}

void RoundExecutor::update_mission(Slot robot) {
  if (!endpoints_[robot].epoch) return;
  on_behalf_of(robot, [&] { minds_->call(RobotId{robot}, {.mission = &state_.scenario.robots[robot]}); });
  statements_.reset_outlook(robot);
}

void RoundExecutor::think(Decisions& decisions) {
  sense();
  while (const std::optional<Round> round = next_round()) run_round(*round);
  finish_tick(decisions);
}

void RoundExecutor::draw_shards() {
  redraw_at_ = state_.tick + kTicksBetweenRedraws;
  const double band = 4 * std::max(1.0, state_.scenario.setting.range);
  std::vector<std::tuple<double, double, Slot>> places;
  for (const Slot slot : slots_) {
    const Point at = slot < robots_ ? state_.bodies[slot].pose.position : Point{};
    places.emplace_back(std::floor(at.y / band), at.x, slot);
  }
  std::ranges::sort(places);
  std::ranges::transform(places, slots_.begin(), [](const auto& place) { return std::get<Slot>(place); });
  for (std::size_t at = 0; at < shards_.size(); ++at) {
    const auto border = [this](std::size_t shard) { return slots_.size() * shard / shards_.size(); };
    shards_[at].slots = std::span(slots_).subspan(border(at), border(at + 1) - border(at));
    for (const Slot slot : shards_[at].slots) shard_of_[slot] = static_cast<std::uint16_t>(at);
  }
}

std::optional<Round> RoundExecutor::next_round() const {
  if (round_.value >= state_.scenario.setting.rounds) return std::nullopt;
  if (exchange_.letters() > 0) return round_ + 1;
  std::optional<Round> next;
  for (const Shard& shard : shards_) {
    if (shard.alarms.empty()) continue;
    next = std::min(next.value_or(shard.alarms.top().first), shard.alarms.top().first);
  }
  return next;
}

void RoundExecutor::run_round(Round round) {
  round_ = round;
  std::size_t load = exchange_.letters();
  for (const Shard& shard : shards_) {
    if (!shard.alarms.empty() && shard.alarms.top().first <= round) load += shard.alarms.size();
  }
  serve_all(load);
}

void RoundExecutor::serve_all(std::size_t load) {
  exchange_.turn_over();
  if (workers_.size() > 1 && load >= kSharedLoad) return pool_.run();
  for (std::size_t shard = 0; shard < shards_.size(); ++shard) serve(workers_.front(), shard);
}

std::span<RoundExecutor::Wakeup> RoundExecutor::gather_wakeups(Worker& worker, std::size_t shard) {
  std::uint32_t count = 0;
  const auto wakeup_for = [&](Slot slot) -> Wakeup& {
    std::uint32_t& place = worker.wakeup_of[slot];
    if (place == 0) {
      if (count == worker.wakeups.size()) worker.wakeups.emplace_back();
      worker.wakeups[count].slot = slot;
      worker.wakeups[count].mail.clear();
      place = ++count;
    }
    return worker.wakeups[place - 1];
  };
  Shard& own = shards_[shard];
  if (round_ == Round{0}) std::ranges::for_each(own.slots, wakeup_for);
  exchange_.collect(shard,
                    [&](Slot slot, const Signal& signal) { wakeup_for(slot).mail.push_back(&signal); });
  for (; !own.alarms.empty() && own.alarms.top().first <= round_; own.alarms.pop()) {
    const auto [round, slot] = own.alarms.top();
    if (endpoints_[slot].alarm == round) wakeup_for(slot);
  }
  const std::span<Wakeup> woken = std::span(worker.wakeups).first(count);
  for (const Wakeup& wakeup : woken) worker.wakeup_of[wakeup.slot] = 0;
  return woken;
}

void RoundExecutor::serve(Worker& worker, std::size_t shard) {
  Shard& own = shards_[shard];
  const std::span<Wakeup> woken = gather_wakeups(worker, shard);
  for (std::size_t at = 0; at < woken.size(); ++at) {
    if (at + 2 < woken.size()) prefetch(&endpoints_[woken[at + 2].slot], sizeof(Endpoint));
    if (at + 1 < woken.size()) {
      const Endpoint& next = endpoints_[woken[at + 1].slot];
      prefetch(next.senses.bodies.data(), next.senses.bodies.size() * sizeof(SensedBody));
      prefetch(next.in_range.data(), next.in_range.size() * sizeof(RobotId));
      minds_->expect_call(id_at(woken[at + 1].slot, robots_));
    }
    take_turn(worker, own, woken[at].slot, woken[at].mail);
  }
  // An outdated alarm on top would cost every host a round.
  while (!own.alarms.empty() && endpoints_[own.alarms.top().second].alarm != own.alarms.top().first)
    own.alarms.pop();
}

Mailbox::Opening RoundExecutor::opening(Slot slot) const {
  const Endpoint& endpoint = endpoints_[slot];
  const std::size_t senders = slot == robots_ ? robots_ : endpoint.in_range.size();
  return {state_.faults, state_.timing, robots_, slot, state_.tick, round_, endpoint.epoch.has_value(),
          senders};
}

void RoundExecutor::take_turn(Worker& worker, Shard& shard, Slot slot, std::span<const Signal*> mail) {
  Endpoint& endpoint = endpoints_[slot];
  if (round_ == Round{0}) {
    state_.perceive(slot, endpoint.senses, endpoint.in_range);
  } else {
    endpoint.mailbox.open(opening(slot), mail, worker.inbox, worker.decisions.accounts);
  }
  if (endpoint.epoch && state_.faults.paused(slot)) return;
  if (endpoint.epoch && (round_ == Round{0} || !worker.inbox.empty() || endpoint.wake == round_)) {
    on_behalf_of(slot, [&] {
      minds_->call(id_at(slot, robots_), {round_, &endpoint.senses, worker.inbox, &worker.effects});
      apply_effects(worker, slot);
    });
    worker.inbox.clear();
    worker.effects.clear();
  }
  std::optional<Round> alarm = endpoint.mailbox.due_in(state_.timing, state_.tick);
  if (endpoint.wake && (!alarm || endpoint.wake < alarm)) alarm = endpoint.wake;
  if (alarm && alarm != endpoint.alarm) shard.alarms.emplace(*alarm, slot);
  endpoint.alarm = alarm;
}

void RoundExecutor::apply_effects(Worker& worker, Slot slot) {
  Endpoint& endpoint = endpoints_[slot];
  Effects& effects = worker.effects;
  Accounts& accounts = worker.decisions.accounts;
  for (std::uint32_t sequence = 0; sequence < effects.transmissions.size(); ++sequence) {
    transmit(worker, slot, sequence, effects.transmissions[sequence]);
  }
  endpoint.handled += worker.inbox.size() + effects.transmissions.size();
  accounts.busiest = std::max(accounts.busiest, endpoint.handled);
  for (const Effects::Tally& tally : effects.tallies) count(tally, state_.info, accounts);

  endpoint.wake = effects.wake ? std::optional(std::max(*effects.wake, round_ + 1)) : std::nullopt;
  if (endpoint.wake > Round{state_.scenario.setting.rounds}) endpoint.wake.reset();
  if (slot == robots_) return;
  if (effects.motion)
    worker.decisions.commands.push_back({RobotId{slot}, *effects.motion, round_, std::move(effects.braking)});
  if (auto* dispatch = std::any_cast<vehicle::Dispatch>(&effects.to_body))
    worker.decisions.dispatches.push_back({RobotId{slot}, std::move(*dispatch)});
  if (effects.begins) worker.decisions.claims.push_back({RobotId{slot}, *effects.begins});
  if (statements_.take(slot, effects)) worker.with_news.push_back(slot);
}

void RoundExecutor::transmit(Worker& worker, Slot from, std::uint32_t sequence,
                             Effects::Transmission& transmission) {
  Endpoint& endpoint = endpoints_[from];
  const RobotId sender = id_at(from, robots_);
  const std::optional<RobotId> to = transmission.to;
  const std::string& bytes = transmission.message->bytes();
  const std::uint64_t key = signal_key(state_.faults.name_hash(from), state_.tick, round_, sequence);
  Accounts& accounts = worker.decisions.accounts;
  const RadioTiming& timing = state_.timing;
  const std::optional<double> sending =
      timing.limits_bitrate()
          ? endpoint.transmitter.send(timing, timing.at(state_.tick, round_), bytes.size())
          : 0.0;
  if (sending) {
    ++accounts.messages.sent;
    accounts.messages.bytes += bytes.size();
    accounts.digest += scramble(key ^ hash_bytes(bytes));
    if (options_.keep_transmissions)
      worker.decisions.transmissions.push_back({round_, sender, to, transmission.message});
    Packet packet{sender, *endpoint.epoch, state_.tick, std::move(transmission.message), round_};
    exchange_.send(worker.number, {std::move(packet), sequence, key, *sending});
  }

  const bool goes_out = sending && state_.scenario.setting.rounds > 0;
  const auto address = [&](Slot slot, bool in_reach = true) {
    if (goes_out && in_reach) return exchange_.address(worker.number, shard_of_[slot], slot);
    ++accounts.messages.dropped;
  };
  if (to && sender == kArbiter) {
    address(index_of(*to), index_of(*to) < robots_);
  } else if (to == kArbiter) {
    address(slot_of(kArbiter, robots_), state_.scenario.setting.has_central_arbiter());
  } else if (to) {
    address(index_of(*to), std::ranges::binary_search(endpoint.in_range, *to));
  } else if (sender == kArbiter) {
    for (Slot slot = 0; slot < robots_; ++slot) address(slot);
  } else {
    for (const RobotId other : endpoint.in_range) address(index_of(other));
  }
}

void RoundExecutor::import_mail(Signal signal, std::span<const RobotId> receivers) {
  exchange_.send(0, std::move(signal));
  for (const RobotId id : receivers)
    exchange_.address(0, shard_of_[slot_of(id, robots_)], slot_of(id, robots_));
}

void RoundExecutor::end_rounds() {
  Worker& worker = workers_.front();
  exchange_.turn_over();
  for (std::size_t shard = 0; shard < shards_.size(); ++shard) {
    for (auto& alarms = shards_[shard].alarms; !alarms.empty(); alarms.pop()) {
      endpoints_[alarms.top().second].alarm.reset();
    }
    for (Wakeup& wakeup : gather_wakeups(worker, shard)) {
      if (wakeup.mail.empty()) continue;
      endpoints_[wakeup.slot].mailbox.keep(opening(wakeup.slot), wakeup.mail, worker.decisions.accounts);
    }
  }
}

void RoundExecutor::finish_tick(Decisions& decisions) {
  end_rounds();
  for (const Worker& worker : workers_) {
    for (const auto& [robot, dispatch] : worker.decisions.dispatches) {
      if (dispatch.resigns) renew(index_of(robot));
    }
  }
  for (Worker& worker : workers_) {
    decisions.absorb(worker.decisions);
    for (const Slot slot : worker.with_news) statements_.tell(slot, decisions);
    worker.with_news.clear();
  }
  if (!options_.keep_sketches) return;
  for (const Slot slot : slots_) {
    Sketch sketch;
    if (endpoints_[slot].epoch)
      on_behalf_of(slot, [&] { minds_->call(id_at(slot, robots_), {.sketch = &sketch}); });
    statements_.tell(slot, std::move(sketch), decisions);
  }
}

}  // namespace fleetpact
