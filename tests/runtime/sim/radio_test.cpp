// The radio, each fault, and that nothing but the scenario decides a run.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <set>

#include "runtime/sim/radio/mailbox.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

using Kind = Fault::Kind;
using Execution = RunOptions::Execution;
using Lines = std::multiset<std::string>;

struct Heard {
  Lines lines;  ///< "TICK.ROUND SENDER>RECEIVER", with * for the arbiter.
  Summary summary;
};

Heard listen(const Scenario& scenario, const Script& script) {
  const auto name = [&](RobotId id) { return id == kArbiter ? "*" : scenario.robots[index_of(id)].name; };
  Heard heard;
  const Registry registry = scripted([&](const Call& call) {
    for (const Packet& packet : call.inbox) {
      heard.lines.insert(fmt::format("{}.{} {}>{}", call.senses.tick.value, call.round.value,
                                     name(packet.from), name(call.id)));
    }
    script(call);
  });
  heard.summary = run(scenario, registry);
  return heard;
}

void beacon(const Call& call) {
  if (call.round == Round{0}) call.effects.broadcast(1);
}

TEST_CASE("a message is relayed over three hops, one a round, and not across a gap") {
  Scenario scenario = drawn({"a.b.c.d..e"}, 1);
  scenario.setting.range = 2;
  const Script flood = [](const Call& call) {
    if ((call.is(0) || !call.inbox.empty()) && call.memory++ == 0) call.effects.broadcast(1);
  };
  const Heard heard = listen(scenario, flood);
  CHECK(heard.lines == Lines{"0.1 a>b", "0.2 b>a", "0.2 b>c", "0.3 c>b", "0.3 c>d", "0.4 d>c"});
  CHECK(heard.summary.messages == MessageCounts{.sent = 4, .delivered = 6, .dropped = 0, .bytes = 4});
  CHECK(heard.summary.busiest_load == 3);

  scenario.setting.rounds = 2;
  CHECK(listen(scenario, flood).lines == Lines{"0.1 a>b", "0.2 b>a", "0.2 b>c"});
}

TEST_CASE("a message to one robot needs it in range, but the central link reaches everywhere") {
  Scenario scenario = drawn({"ab......c"}, 1);
  const Script script = [](const Call& call) {
    if (call.id == kArbiter && !call.inbox.empty()) call.effects.send(RobotId{2}, 1);
    if (!call.is(0) || call.round != Round{0}) return;
    for (const RobotId to : {RobotId{1}, RobotId{2}, RobotId{77}, kArbiter}) call.effects.send(to, 1);
  };
  const Heard local = listen(scenario, script);
  CHECK(local.lines == Lines{"0.1 a>b"});
  CHECK(local.summary.messages.dropped == 3);
  scenario.setting.arbiter = ArbiterKind::central;
  CHECK(listen(scenario, script).lines == Lines{"0.1 a>b", "0.1 a>*", "0.2 *>c"});
}

TEST_CASE("a mind is called only for mail or its latest wake request") {
  std::vector<std::int64_t> rounds;
  listen(drawn({"ab"}, 1), [&](const Call& call) {
    if (call.is(1)) return beacon(call);
    rounds.push_back(call.round.value);
    const std::map<std::int64_t, Round> wakes{{0, {5}}, {1, {40}}, {40, {64}}, {64, {65}}};
    call.effects.wake = wakes.at(call.round.value);
  });
  CHECK(rounds == std::vector<std::int64_t>{0, 1, 40, 64});
}

TEST_CASE("a mailbox is bounded, for packets that are on time and for those that are late") {
  Scenario scenario = drawn({"ab"}, 3);
  if (GENERATE(false, true)) scenario.faults = {{.kind = Kind::delay}};
  const MessageCounts counts = listen(scenario, [](const Call& call) {
                                 for (int copy = 0; call.is(0) && call.senses_at(0) && copy < 9000; ++copy) {
                                   call.effects.broadcast(copy);
                                 }
                               }).summary.messages;
  CHECK(counts.delivered == Mailbox::capacity(1));
  CHECK(counts.delivered + counts.dropped == 9000);
}

TEST_CASE("a fault cuts just the links that it names, for just its steps") {
  const RobotId a{0};
  const RobotId b{1};
  Scenario scenario = drawn({"abc"}, 3);
  auto [fault, left] = GENERATE_REF(table<Fault, Lines>({
      {{.kind = Kind::loss}, {}},
      {{.kind = Kind::loss, .target = a}, {"1.1 b>c", "1.1 c>b"}},
      {{.kind = Kind::mute, .target = a}, {"1.1 b>c", "1.1 c>b"}},
      {{.kind = Kind::crash, .target = b}, {"1.1 a>c", "1.1 c>a"}},
      {{.kind = Kind::partition, .groups = {{a, b}}}, {"1.1 a>b", "1.1 b>a"}},
      {{.kind = Kind::partition, .groups = {{b}, {a}}, .one_way = true}, {"1.1 b>a", "1.1 b>c", "1.1 a>c"}},
  }));
  fault.at = Tick{1};
  fault.until = Tick{2};
  scenario.faults = {fault};
  Lines lines = listen(scenario, beacon).lines;
  CHECK(std::erase_if(lines, [](const std::string& line) { return line[0] != '1'; }) == 12);
  CHECK(lines == left);
}

TEST_CASE("losses and duplicates come as often as asked, and two equal faults are independent") {
  Scenario scenario = drawn({"ab"}, 900);
  const Fault half{.kind = Kind::loss, .probability = 0.5};
  const auto share = [&] { return static_cast<double>(listen(scenario, beacon).lines.size()) / 1800; };
  scenario.radio_loss = 0.3;
  CHECK(share() == Approx(0.7).margin(0.04));
  scenario.radio_loss = 0.5;
  scenario.faults = {half, half};
  CHECK(share() == Approx(0.125).margin(0.04));
  scenario.radio_loss = 0;
  scenario.faults = {{.kind = Kind::duplicate, .probability = 0.4}};
  CHECK(share() == Approx(1.4).margin(0.04));
}

TEST_CASE("a delayed packet comes once, up to so many ticks late, and keeps the time at which it was sent") {
  Scenario scenario = drawn({"ab"}, 60);
  scenario.faults = {{.kind = Kind::delay, .until = Tick{50}, .probability = 0.5, .ticks = 3}};
  std::set<std::int64_t> delays;
  const Heard heard = listen(scenario, [&](const Call& call) {
    for (const Packet& packet : call.inbox) delays.insert(call.senses.tick - packet.sent);
    beacon(call);
  });
  CHECK(delays == std::set<std::int64_t>{0, 1, 2, 3});
  CHECK(heard.lines.size() == 120);
}

TEST_CASE("a crashed robot stands still, and restarts under a new epoch with no memory") {
  Scenario scenario = drawn({"a...A"}, 9);
  scenario.faults = {{.kind = Kind::crash, .at = {2}, .until = Tick{5}}};
  std::string lives;
  Recorder recorder;
  const Summary summary =
      run(scenario, scripted([&](const Call& call) {
            lives += fmt::format("{}:{}:{} ", call.senses.tick.value, call.epoch.value, call.memory++);
            drive(call);
          }),
          {.execution = GENERATE(Execution::actors, Execution::calling_thread), .observers = {&recorder}});
  CHECK(lives == "0:0:0 1:0:1 5:5:0 6:5:1 ");
  CHECK(summary.sum_of_costs == 7);
  CHECK(summary.recovery_ticks == 1);
  CHECK(recorder.frames[2].crashed.empty());
  CHECK(recorder.frames[3].crashed == std::vector{RobotId{0}});
  CHECK(recorder.frames[5].faults == std::vector<std::uint32_t>{0});
}

TEST_CASE("a body in a stall's area says that it cannot move, and does not") {
  Scenario scenario = drawn({"a...A"}, 20);
  scenario.faults = {{.kind = Kind::stall, .until = Tick{6}, .area = Area{{2, 0}, {2, 0}}}};
  std::string free;
  const Heard heard = listen(scenario, [&](const Call& call) {
    free += call.senses.can_move ? 'y' : 'n';
    drive(call);
  });
  CHECK(free == "yynnnnyy");
  CHECK(heard.summary.sum_of_costs == 8);
}

TEST_CASE("a fault aimed at the arbiter does nothing to a local fleet") {
  Scenario scenario = drawn({"ab"}, 5);
  const Summary clean = listen(scenario, beacon).summary;
  scenario.faults = {{.kind = Kind::crash, .until = Tick{2}, .target = kArbiter}};
  CHECK(timeless(listen(scenario, beacon).summary) == timeless(clean));
}

TEST_CASE("what faults do to two robots depends on their names, not on the list or on the others") {
  Scenario scenario = drawn({"ab@cd"}, 40);
  scenario.faults = {{.kind = Kind::loss, .probability = 0.5},
                     {.kind = Kind::delay, .probability = 0.5, .ticks = 2}};
  Lines with_others = listen(scenario, beacon).lines;
  std::erase_if(with_others, [](const std::string& line) { return line.back() < 'c'; });
  scenario.robots = {scenario.robots[3], scenario.robots[2]};
  std::ranges::reverse(scenario.faults);
  CHECK(listen(scenario, beacon).lines == with_others);
  scenario.setting.seed = 2;
  CHECK(listen(scenario, beacon).lines != with_others);
}

TEST_CASE("threads change nothing in a run") {
  const Scenario scenario = troubled_crowd(12, 20);
  const Summary alone = timeless(run(scenario, scripted(gossip), {.execution = Execution::calling_thread}));
  REQUIRE(alone.ticks == 20);
  CHECK(alone.counters.at("total") > 144 * 20);
  CHECK(alone.counters.at("most") > 4);
  for (const unsigned threads : {1U, 2U, 3U, 8U}) {
    CHECK(timeless(run(scenario, scripted(gossip), {.threads = threads})) == alone);
  }
}

TEST_CASE("the digest covers what messages say") {
  const auto digest = [](int word) {
    return listen(drawn({"a"}, 1), [word](const Call& call) { call.effects.broadcast(word); }).summary.digest;
  };
  CHECK(digest(1) != digest(2));
}

TEST_CASE("a mind that throws fails the run, on any thread") {
  const Registry registry = scripted([](const Call& call) {
    if (call.is(99) && call.senses_at(2)) throw std::out_of_range("no such cell");
    gossip(call);
  });
  const RunOptions options{.execution = GENERATE(Execution::actors, Execution::calling_thread),
                           .threads = GENERATE(1U, 4U)};
  CHECK_THROWS_MATCHES(run(troubled_crowd(10, 9), registry, options), RunFailure,
                       Catch::Message("robot 99 failed at tick 2: no such cell"));
}

}  // namespace
}  // namespace fleetpact::test
