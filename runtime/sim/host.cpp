#include "runtime/sim/host.hpp"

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
constexpr std::size_t kSeatsForAThread = 100;
constexpr std::size_t kDistrictsForAThread = 16;
constexpr std::size_t kMaxDistricts = 512;
constexpr std::int64_t kTicksBetweenRedraws = 16;

std::size_t count_workers(const Host::Options& options, std::size_t seats) {
  if (options.execution == RunOptions::Execution::calling_thread) return 1;
  const std::size_t fitting =
      std::min<std::size_t>(std::thread::hardware_concurrency(), seats / kSeatsForAThread);
  const std::size_t wanted = options.threads == 0 ? fitting : std::min<std::size_t>(options.threads, seats);
  return std::clamp<std::size_t>(wanted, 1, kMaxThreads);
}

std::size_t count_districts(std::size_t workers) {
  return workers == 1 ? 1 : std::min(workers * kDistrictsForAThread, kMaxDistricts);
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

Host::Host(const Stage& stage, std::vector<Seat> seats, const Options& options)
    : stage_(stage),
      robots_(stage.scenario.robots.size()),
      options_(options),
      seats_(std::move(seats)),
      stations_(robots_ + 1),
      workers_(count_workers(options, seats_.size())),
      districts_(count_districts(workers_.size())),
      district_of_(robots_ + 1, static_cast<std::uint16_t>(districts_.size())),
      statements_(robots_),
      minds_((options.execution == RunOptions::Execution::actors ? supervised_actors : plain_objects)(
          {*stage.method, stage.scenario.robots, statements_.commitments()})),
      post_(workers_.size(), districts_.size() + 1),
      crew_(static_cast<unsigned>(workers_.size()), districts_.size(),
            [this](unsigned worker, std::size_t district) { serve(workers_[worker], district); }) {
  for (std::size_t number = 0; number < workers_.size(); ++number) {
    workers_[number].number = number;
    workers_[number].summons_of.resize(robots_ + 1);
  }
}

void Host::on_behalf_of(Seat seat, auto act) const {
  const auto failure = [&](const char* what) {
    return RunFailure(fmt::format("{} failed at tick {}: {}", stage_.title(seat), stage_.tick.value, what));
  };
  try {
    act();
  } catch (const std::exception& error) {
    throw failure(error.what());
  } catch (...) {
    throw failure("its mind threw something that is not an exception");
  }
}

void Host::sense() {
  if (std::exchange(supervised_changes_, stage_.faults.changes()) != stage_.faults.changes()) supervise();
  if (stage_.tick >= redraw_at_) draw_districts();
  round_ = Round{0};
  serve_all(seats_.size());
}

void Host::supervise() {
  for (const Seat seat : seats_) {
    Station& station = stations_[seat];
    const RobotId id = id_at(seat, robots_);
    if (stage_.faults.crashed(seat) && station.epoch) {
      end_life(seat);
    } else if (!stage_.faults.crashed(seat) && !station.epoch) {
      const Epoch epoch{stage_.tick.value};
      on_behalf_of(seat, [&] {
        if (minds_->start(id, epoch)) station.epoch = epoch;
      });
    }
  }
}

void Host::end_life(Seat seat) {
  minds_->crash(id_at(seat, robots_));
  stations_[seat].epoch.reset();
  if (seat == robots_) return;
  statements_.forget_outlook(seat);
  workers_.front().with_news.push_back(seat);
}

void Host::renew(Seat robot) {
  if (stations_[robot].epoch) end_life(robot);
  supervised_changes_.reset();
}

void Host::think(Decisions& decisions) {
  sense();
  while (const std::optional<Round> round = next_round()) run_round(*round);
  finish_tick(decisions);
}

void Host::draw_districts() {
  redraw_at_ = stage_.tick + kTicksBetweenRedraws;
  const double band = 4 * std::max(1.0, stage_.scenario.setting.range);
  std::vector<std::tuple<double, double, Seat>> places;
  for (const Seat seat : seats_) {
    const Point at = seat < robots_ ? stage_.bodies[seat].pose.position : Point{};
    places.emplace_back(std::floor(at.y / band), at.x, seat);
  }
  std::ranges::sort(places);
  std::ranges::transform(places, seats_.begin(), [](const auto& place) { return std::get<Seat>(place); });
  for (std::size_t at = 0; at < districts_.size(); ++at) {
    const auto border = [this](std::size_t district) { return seats_.size() * district / districts_.size(); };
    districts_[at].seats = std::span(seats_).subspan(border(at), border(at + 1) - border(at));
    for (const Seat seat : districts_[at].seats) district_of_[seat] = static_cast<std::uint16_t>(at);
  }
}

std::optional<Round> Host::next_round() const {
  if (post_.letters() > 0) return round_ + 1;
  std::optional<Round> next;
  for (const District& district : districts_) {
    if (district.alarms.empty()) continue;
    next = std::min(next.value_or(district.alarms.top().first), district.alarms.top().first);
  }
  return next;
}

void Host::run_round(Round round) {
  round_ = round;
  std::size_t load = post_.letters();
  for (const District& district : districts_) {
    if (!district.alarms.empty() && district.alarms.top().first <= round) load += district.alarms.size();
  }
  serve_all(load);
}

void Host::serve_all(std::size_t load) {
  post_.turn_over();
  if (workers_.size() > 1 && load >= kSharedLoad) return crew_.run();
  for (std::size_t district = 0; district < districts_.size(); ++district) serve(workers_.front(), district);
}

std::span<Host::Summons> Host::summon(Worker& worker, std::size_t district) {
  std::uint32_t count = 0;
  const auto summons_for = [&](Seat seat) -> Summons& {
    std::uint32_t& place = worker.summons_of[seat];
    if (place == 0) {
      if (count == worker.summonses.size()) worker.summonses.emplace_back();
      worker.summonses[count].seat = seat;
      worker.summonses[count].mail.clear();
      place = ++count;
    }
    return worker.summonses[place - 1];
  };
  District& own = districts_[district];
  if (round_ == Round{0}) std::ranges::for_each(own.seats, summons_for);
  post_.collect(district,
                [&](Seat seat, const Signal& signal) { summons_for(seat).mail.push_back(&signal); });
  for (; !own.alarms.empty() && own.alarms.top().first <= round_; own.alarms.pop()) {
    const auto [round, seat] = own.alarms.top();
    if (stations_[seat].alarm == round) summons_for(seat);
  }
  const std::span<Summons> summoned = std::span(worker.summonses).first(count);
  for (const Summons& summons : summoned) worker.summons_of[summons.seat] = 0;
  return summoned;
}

void Host::serve(Worker& worker, std::size_t district) {
  District& own = districts_[district];
  const std::span<Summons> summoned = summon(worker, district);
  for (std::size_t at = 0; at < summoned.size(); ++at) {
    if (at + 2 < summoned.size()) prefetch(&stations_[summoned[at + 2].seat], sizeof(Station));
    if (at + 1 < summoned.size()) {
      const Station& next = stations_[summoned[at + 1].seat];
      prefetch(next.senses.bodies.data(), next.senses.bodies.size() * sizeof(SensedBody));
      prefetch(next.in_range.data(), next.in_range.size() * sizeof(RobotId));
      minds_->expect_call(id_at(summoned[at + 1].seat, robots_));
    }
    take_turn(worker, own, summoned[at].seat, summoned[at].mail);
  }
  // An outdated alarm on top would cost every host a round.
  while (!own.alarms.empty() && stations_[own.alarms.top().second].alarm != own.alarms.top().first)
    own.alarms.pop();
}

void Host::take_turn(Worker& worker, District& district, Seat seat, std::span<const Signal*> mail) {
  Station& station = stations_[seat];
  if (round_ == Round{0}) {
    stage_.perceive(seat, station.senses, station.in_range);
  } else {
    const std::size_t senders = seat == robots_ ? robots_ : station.in_range.size();
    station.mailbox.open(
        {stage_.faults, robots_, seat, stage_.tick, round_, station.epoch.has_value(), senders}, mail,
        worker.inbox, worker.decisions.accounts);
  }
  if (station.epoch && (round_ == Round{0} || !worker.inbox.empty() || station.wake == round_)) {
    on_behalf_of(seat, [&] {
      minds_->call(id_at(seat, robots_), {round_, &station.senses, worker.inbox, &worker.effects});
      apply_effects(worker, seat);
    });
    worker.inbox.clear();
    worker.effects.clear();
  }
  std::optional<Round> alarm = station.mailbox.due_in(stage_.tick);
  if (station.wake && (!alarm || station.wake < alarm)) alarm = station.wake;
  if (alarm && alarm != station.alarm) district.alarms.emplace(*alarm, seat);
  station.alarm = alarm;
}

void Host::apply_effects(Worker& worker, Seat seat) {
  Station& station = stations_[seat];
  Effects& effects = worker.effects;
  Accounts& accounts = worker.decisions.accounts;
  for (std::uint32_t sequence = 0; sequence < effects.transmissions.size(); ++sequence) {
    transmit(worker, seat, sequence, effects.transmissions[sequence]);
  }
  station.handled += worker.inbox.size() + effects.transmissions.size();
  accounts.busiest = std::max(accounts.busiest, station.handled);
  for (const Effects::Tally& tally : effects.tallies) count(tally, stage_.info, accounts);

  station.wake = effects.wake ? std::optional(std::max(*effects.wake, round_ + 1)) : std::nullopt;
  if (station.wake > Round{stage_.scenario.setting.rounds}) station.wake.reset();
  if (seat == robots_) return;
  if (effects.motion)
    worker.decisions.commands.push_back({RobotId{seat}, *effects.motion, round_, std::move(effects.braking)});
  if (effects.dispatch) worker.decisions.dispatches.push_back({RobotId{seat}, *effects.dispatch});
  if (statements_.take(seat, effects)) worker.with_news.push_back(seat);
}

void Host::transmit(Worker& worker, Seat from, std::uint32_t sequence, Effects::Transmission& transmission) {
  const Station& station = stations_[from];
  const RobotId sender = id_at(from, robots_);
  const std::optional<RobotId> to = transmission.to;
  const std::string& bytes = transmission.message->bytes();
  const std::uint64_t key = signal_key(stage_.faults.name_hash(from), stage_.tick, round_, sequence);
  Accounts& accounts = worker.decisions.accounts;
  ++accounts.messages.sent;
  accounts.messages.bytes += bytes.size();
  accounts.digest += scramble(key ^ hash_bytes(bytes));
  if (options_.keep_transmissions)
    worker.decisions.transmissions.push_back({round_, sender, to, transmission.message});

  post_.send(worker.number,
             {{sender, *station.epoch, stage_.tick, std::move(transmission.message)}, round_, sequence, key});
  const bool in_time = round_.value < stage_.scenario.setting.rounds;
  const auto address = [&](Seat seat, bool in_reach = true) {
    if (in_time && in_reach) return post_.address(worker.number, district_of_[seat], seat);
    ++accounts.messages.dropped;
  };
  if (to && sender == kArbiter) {
    address(index_of(*to), index_of(*to) < robots_);
  } else if (to == kArbiter) {
    address(seat_of(kArbiter, robots_), stage_.scenario.setting.arbiter == ArbiterKind::central);
  } else if (to) {
    address(index_of(*to), std::ranges::binary_search(station.in_range, *to));
  } else if (sender == kArbiter) {
    for (Seat seat = 0; seat < robots_; ++seat) address(seat);
  } else {
    for (const RobotId other : station.in_range) address(index_of(other));
  }
}

void Host::import_mail(Signal signal, std::span<const RobotId> receivers) {
  post_.send(0, std::move(signal));
  for (const RobotId id : receivers)
    post_.address(0, district_of_[seat_of(id, robots_)], seat_of(id, robots_));
}

void Host::cancel_rounds(Accounts& accounts) {
  for (std::size_t district = 0; district < districts_.size(); ++district) {
    post_.intercept(district, [&](Seat /*to*/, const Signal& /*signal*/) { ++accounts.messages.dropped; });
    for (auto& alarms = districts_[district].alarms; !alarms.empty(); alarms.pop()) {
      stations_[alarms.top().second].alarm.reset();
    }
  }
}

void Host::finish_tick(Decisions& decisions) {
  cancel_rounds(decisions.accounts);
  for (const Worker& worker : workers_) {
    for (const auto& [robot, dispatch] : worker.decisions.dispatches) {
      if (dispatch.resigns) renew(index_of(robot));
    }
  }
  for (Worker& worker : workers_) {
    decisions.absorb(worker.decisions);
    for (const Seat seat : worker.with_news) statements_.tell(seat, decisions);
    worker.with_news.clear();
  }
  if (!options_.keep_sketches) return;
  for (const Seat seat : seats_) {
    Sketch sketch;
    if (stations_[seat].epoch)
      on_behalf_of(seat, [&] { minds_->call(id_at(seat, robots_), {.sketch = &sketch}); });
    statements_.tell(seat, std::move(sketch), decisions);
  }
}

}  // namespace fleetpact
