// Latency, jitter and bitrate; bursts, dead zones and pauses; and when a run on a poor radio is given up.
#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "runtime/sim/watchdog.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

/// One packet as it was heard. Times are in rounds since the run began.
struct Arrival {
  RobotId from{};
  RobotId to{};
  std::int64_t sent = 0;
  std::int64_t heard = 0;
};

struct RadioLog {
  RadioLog(const Scenario& scenario, const Script& script) {
    const std::int64_t rounds = scenario.setting.rounds;
    const Registry registry = scripted([&](const Call& call) {
      for (const Packet& packet : call.inbox) {
        arrivals.push_back({packet.from, call.id, (packet.sent.value * rounds) + packet.round.value,
                            (call.senses.tick.value * rounds) + call.round.value});
      }
      script(call);
    });
    summary = run(scenario, registry, {.execution = RunOptions::Execution::calling_thread});
  }

  std::set<std::int64_t> hops() const {
    std::set<std::int64_t> rounds;
    for (const Arrival& arrival : arrivals) rounds.insert(arrival.heard - arrival.sent);
    return rounds;
  }
  std::vector<std::int64_t> times() const {
    std::vector<std::int64_t> heard;
    for (const Arrival& arrival : arrivals) heard.push_back(arrival.heard);
    return heard;
  }

  std::vector<Arrival> arrivals;
  Summary summary;
};

/// Ten rounds of 10 ms in a tick.
Scenario decimal(std::vector<std::string> rows, std::int64_t ticks, RadioModel radio = {}) {
  Scenario scenario = drawn(std::move(rows), ticks);
  scenario.setting.rounds = 10;
  scenario.radio = radio;
  return scenario;
}

void speak_each_tick(const Call& call) {
  if (call.round == Round{0}) call.effects.broadcast(1);
}

std::string hundred_bytes() { return std::string(98, 'x'); }

TEST_CASE("a hop takes its latency in whole rounds, and at least one") {
  const auto [seconds, rounds] = GENERATE(table<double, std::int64_t>(
      {{0, 1}, {0.004, 1}, {0.01, 1}, {0.011, 2}, {0.07, 7}, {0.1, 10}, {0.1 + 0.2, 30}, {0.345, 35}}));
  CHECK(RadioLog(decimal({"ab"}, 9, {.latency = seconds}), speak_each_tick).hops() == std::set{rounds});
}

TEST_CASE("what is sent in a tick's last round is heard in the first of the next") {
  const RadioLog log(decimal({"ab"}, 3), [](const Call& call) {
    if (call.senses_at(0) ? call.is(0) : !call.inbox.empty()) call.effects.broadcast(1);
  });
  CHECK(log.arrivals.size() == 30);
  CHECK(log.hops() == std::set<std::int64_t>{1});
  CHECK(log.summary.messages.dropped == 0);
}

TEST_CASE("jitter spreads a hop over its whole span, differently for each receiver") {
  const RadioLog log(decimal({"abc"}, 60, {.latency = 0.05, .jitter = 0.04}), speak_each_tick);
  CHECK(log.hops() == std::set<std::int64_t>{6, 7, 8, 9});
  std::set<std::tuple<RobotId, std::int64_t>> moments;
  for (const Arrival& arrival : log.arrivals) moments.emplace(arrival.from, arrival.heard);
  CHECK(moments.size() > 3 * 60);
}

TEST_CASE("who can receive a message is decided when it is sent") {
  Scenario scenario = decimal({"a.b....B"}, 20, {.latency = 0.3});
  scenario.setting.range = 2;
  const RadioLog log(scenario, [](const Call& call) {
    if (call.is(1)) return drive(call);
    speak_each_tick(call);
  });
  CHECK(log.times() == std::vector<std::int64_t>{30});
}

TEST_CASE("a radio sends no more than its bitrate, and drops what would wait over a second") {
  const RadioLog log(decimal({"ab"}, 30, {.bitrate = 4000}), [](const Call& call) {
    for (int left = call.is(0) && call.senses_at(0) ? 8 : 0; left > 0; --left)
      call.effects.broadcast(hundred_bytes());
    if (call.is(0) && call.senses_at(20)) call.effects.broadcast(hundred_bytes());
  });
  CHECK(log.times() == std::vector<std::int64_t>{20, 40, 60, 80, 100, 220});
  CHECK(log.summary.messages == MessageCounts{.sent = 6, .delivered = 6, .dropped = 3, .bytes = 600});
}

TEST_CASE("the arbiter receives no more than its bitrate, however many send") {
  Scenario scenario = decimal({"abcdefgh"}, 30, {.bitrate = 4000});
  scenario.setting.arbiter = ArbiterKind::central;
  const RadioLog log(scenario, [](const Call& call) {
    if (call.id != kArbiter && call.senses_at(0)) call.effects.send(kArbiter, hundred_bytes());
  });
  CHECK(log.times() == std::vector<std::int64_t>{20, 40, 60, 80, 100, 120});
  CHECK(log.summary.messages == MessageCounts{.sent = 8, .delivered = 6, .dropped = 2, .bytes = 800});
}

TEST_CASE("loss in bursts takes a link out both ways, for spells of that length and that share of the time") {
  const auto [probability, burst] = GENERATE(table<double, double>({{0.3, 8}, {0.75, 20}}));
  constexpr std::int64_t kTicks = 12'000;
  Scenario scenario = decimal({"ab"}, kTicks);
  scenario.faults = {
      {.kind = Fault::Kind::loss, .until = Tick{kTicks}, .probability = probability, .burst = burst}};
  std::array<std::vector<std::int64_t>, 2> ticks;
  for (const Arrival& arrival : RadioLog(scenario, speak_each_tick).arrivals)
    ticks.at(index_of(arrival.to)).push_back(arrival.sent / 10);
  CHECK(ticks[0] == ticks[1]);
  double spells = 0;
  for (std::size_t at = 1; at < ticks[0].size(); ++at) spells += ticks[0][at] > ticks[0][at - 1] + 1 ? 1 : 0;
  const auto lost = static_cast<double>(kTicks - std::ssize(ticks[0]));
  CHECK(lost / kTicks == Approx(probability).margin(0.04));
  CHECK(lost / spells == Approx(burst).epsilon(0.15));
}

TEST_CASE("a fault with an area hits the deliveries to and from a robot in it") {
  using enum Fault::Kind;
  const Area round_a{{0, 0}, {0, 0}};
  const auto [fault, deliveries] = GENERATE_COPY(table<Fault, std::size_t>({
      {{.kind = mute, .area = round_a}, 2},
      {{.kind = loss, .area = round_a}, 2},
      {{.kind = delay, .area = round_a}, 2},
      {{.kind = duplicate, .area = Area{{7, 7}, {9, 9}}}, 6},
      {{.kind = mute, .target = RobotId{1}, .area = round_a}, 4},
      {{.kind = partition, .groups = {{RobotId{2}}}, .area = round_a}, 4},
  }));
  Scenario scenario = decimal({"abc"}, 1);
  scenario.faults = {fault};
  CHECK(RadioLog(scenario, speak_each_tick).arrivals.size() == deliveries);
}

TEST_CASE("a robot loses the arbiter just while it drives through a dead zone") {
  Scenario scenario = decimal({"a....A"}, 9);
  scenario.setting.arbiter = ArbiterKind::central;
  scenario.faults = {{.kind = Fault::Kind::loss, .target = kArbiter, .area = Area{{0, 0}, {0, 0}}},
                     {.kind = Fault::Kind::mute, .area = Area{{2, 0}, {3, 0}}}};
  const RadioLog log(scenario,
                     [](const Call& call) { call.id == kArbiter ? speak_each_tick(call) : drive(call); });
  CHECK(log.times() == std::vector<std::int64_t>{11, 41});
}

TEST_CASE("a paused robot stands still and keeps its memory, and its mail waits") {
  Scenario scenario = decimal({"a...A", "b...."}, 7);
  scenario.setting.range = 9;
  scenario.faults = {{.kind = Fault::Kind::pause, .at = {2}, .until = Tick{5}, .target = RobotId{0}}};
  std::vector<std::int64_t> ticks;
  std::uint64_t remembered = 0;
  const RadioLog log(scenario, [&](const Call& call) {
    if (call.is(1)) return speak_each_tick(call);
    if (call.round != Round{0}) return;
    ticks.push_back(call.senses.tick.value);
    remembered = ++call.memory;
    drive(call);
  });
  CHECK(ticks == std::vector<std::int64_t>{0, 1, 5, 6});
  CHECK(remembered == 4);
  CHECK(log.times() == std::vector<std::int64_t>{1, 11, 51, 51, 51, 51, 61});
  CHECK(log.summary.sum_of_costs == 7);

  scenario.faults[0] = {.kind = Fault::Kind::pause};
  const Summary for_good = RadioLog(scenario, drive).summary;
  CHECK(for_good.status == Status::stuck);
  CHECK(for_good.pending.at(0).reason == "it is paused for good");
}

TEST_CASE("the hybrid arbiter is hosted for a method that declares it, and refused for one that does not") {
  Scenario scenario = decimal({"a"}, 3);
  scenario.setting.arbiter = ArbiterKind::hybrid;
  scenario.faults = {{.kind = Fault::Kind::crash, .at = {1}, .until = Tick{2}, .target = kArbiter}};
  Registry registry = scripted(speak_each_tick);
  CHECK_THROWS_WITH(run(scenario, registry), "script cannot run under the hybrid arbiter");
  registry.front().abilities.hybrid = true;
  CHECK(run(scenario, registry).messages.delivered == 2);
}

TEST_CASE("threads change nothing on a slow and narrow radio") {
  const Scenario scenario = slowed(troubled_crowd(10, 15));
  const Summary alone =
      timeless(run(scenario, scripted(gossip), {.execution = RunOptions::Execution::calling_thread}));
  CHECK(alone.messages.delivered > 1000);
  for (const unsigned threads : {2U, 5U})
    CHECK(timeless(run(scenario, scripted(gossip), {.threads = threads})) == alone);
}

TEST_CASE("a robot that gives up on a poor radio is believed only after a long time") {
  const auto ticks_until_stuck = [](const std::function<void(Scenario&)>& change) {
    Scenario scenario = decimal({"ab"}, 9000);
    change(scenario);
    const Summary summary = RadioLog(scenario, [](const Call& call) {
                              if (call.senses_at(0))
                                call.effects.outlook = {Outlook::Kind::stuck, {}, "no answer", {}};
                            }).summary;
    CHECK(summary.status == Status::stuck);
    return summary.ticks;
  };
  CHECK(ticks_until_stuck([](Scenario&) {}) == 1);
  CHECK(ticks_until_stuck([](Scenario& scenario) { scenario.radio_loss = 1; }) == 1);
  CHECK(ticks_until_stuck([](Scenario& scenario) { scenario.radio_loss = 0.75; }) == 4 * kWatchdogTicks);
  CHECK(ticks_until_stuck([](Scenario& scenario) { scenario.radio.latency = 0.5; }) == kWatchdogTicks + 500);
  CHECK(ticks_until_stuck([](Scenario& scenario) {
          scenario.radio_loss = 0.5;
          scenario.faults = {{.kind = Fault::Kind::crash, .target = RobotId{1}}};
        }) == kWatchdogTicks / 5);
}

}  // namespace
}  // namespace fleetpact::test
