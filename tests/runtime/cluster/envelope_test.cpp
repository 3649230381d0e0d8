#include <catch2/catch.hpp>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "runtime/cluster/node_session.hpp"
#include "tests/fuzz/check_envelope.hpp"
#include "tests/runtime/mutate.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::hosts {
namespace {

using namespace std::chrono_literals;

/// Host 0 of two. It has robot a, and the other has b.
struct Half {
  explicit Half(bool lockstep = true)
      : share(setup(lockstep), registry, std::bind_front(&Half::keep, this)) {}

  static Setup setup(bool lockstep) {
    Setup setup{.contacts = {{{"10.0.0.1", 1}, PublicKey{}}, {{"[::1]", 2}}},
                .host_of = {0, 1, 0},
                .scenario = test::drawn({"ab"}, 9),
                .timeout_seconds = 1};
    setup.scenario.setting.lockstep = lockstep;
    return setup;
  }
  static TickStart step(std::int64_t tick) { return {Tick{tick}, {{}, {{{1, 0}}, {}, 0}}, {0, 1}}; }
  static Batch batch(std::int64_t tick, RobotId from = RobotId{1}, RobotId to = RobotId{0}) {
    return {1, Tick{tick}, Round{0}, Round{1}, {{from, Epoch{0}, 0, Message::of(7), {to}}}};
  }

  void keep(std::optional<HostIndex> /*peer*/, Content content) { said.push_back(std::move(content)); }
  /// Lets it run until it has reported or waits for ever, and says how long that took.
  Clock::duration settle() {
    const Instant began = now;
    for (Instant wake = share.advance(now); wake != Instant::max(); wake = share.advance(now)) now = wake;
    return now - began;
  }
  bool has_reported() const { return std::holds_alternative<Report>(said.back()); }

  std::vector<std::int64_t> ages;  ///< In ticks, of the packets that a heard.
  Registry registry = test::scripted([this](const test::Call& call) {
    for (const Packet& packet : call.inbox) ages.push_back(call.senses.tick - packet.sent);
    if (call.round == Round{0}) call.effects.broadcast(1);
  });
  std::vector<Content> said;
  Instant now;
  NodeSession share;
};

TEST_CASE("in lockstep a node waits for its peer's batch, which may come before the step") {
  Half half;
  half.share.accept(Half::batch(0));
  half.share.accept(Half::step(0));
  half.settle();
  CHECK(half.ages == std::vector<std::int64_t>{0});
  CHECK_FALSE(half.has_reported());
  half.share.accept(Batch{1, Tick{0}, Round{1}});
  half.settle();
  CHECK(half.has_reported());
}

TEST_CASE("in real time a node reports within the tick, and takes a late batch as delayed mail") {
  Half half(/*lockstep=*/false);
  half.share.accept(Half::step(0));
  CHECK(half.settle() < 75ms);
  CHECK(half.has_reported());

  half.share.accept(Half::batch(0));
  for (const int tick : {1, 3, 2}) half.share.accept(Half::step(tick));
  half.settle();
  CHECK(half.ages == std::vector<std::int64_t>{3});
  CHECK(std::get<Report>(half.said.back()).tick == Tick{3});
}

TEST_CASE("a peer's silence is counted in beats, however many calls one beat has") {
  Half half;
  half.share.accept(Greeting{1});
  for (const std::uint32_t beat : {0, 0, 0, 1, 1, 2, 2}) half.share.accept(Call{0, beat});
  CHECK(std::get<Pulse>(half.said.back()).peers.at(1).beats_ago == 2);
}

TEST_CASE("a peer cannot speak for a robot that it does not host, or to one that is not here") {
  Half half;
  for (const RobotId from : {RobotId{0}, RobotId{2}, kArbiter}) {
    CHECK_THROWS_AS(half.share.accept(Half::batch(0, from)), wire::Malformed);
  }
  for (const RobotId to : {RobotId{1}, RobotId{2}, kArbiter}) {
    CHECK_THROWS_AS(half.share.accept(Half::batch(0, RobotId{1}, to)), wire::Malformed);
  }
  CHECK_THROWS_AS(half.share.accept(Batch{0}), wire::Malformed);
  CHECK_THROWS_AS(half.share.accept(Greeting{2}), wire::Malformed);
  CHECK_THROWS_AS(half.share.accept(TickStart{}), wire::Malformed);
  TickStart step = Half::step(0);
  step.goal_updates = {{1, {2}}};
  CHECK_THROWS_AS(half.share.accept(step), wire::Malformed);
}

/// One of each kind.
std::vector<Content> samples() {
  Decisions decisions;
  decisions.commands = {{RobotId{0}, {{1, 0.5}}, Round{2}, {{{2, 0.5}}}}};
  decisions.outlooks = {{RobotId{0}, {Outlook::Kind::stuck, Tick{1}, "boxed in", {RobotId{1}}}}};
  decisions.transmissions = {{Round{1}, RobotId{0}, kArbiter, Message::of(7)}};
  decisions.commitments = {{RobotId{0}, {1, {{{3, 4}}}, {0.25}}}};
  decisions.dispatches = {
      {RobotId{0}, {vehicle::Order{"r0-1", 2, 3, {{1, 0}}, {{2, 0}}}, false, false, "", RobotId{1}}}};
  decisions.claims = {{RobotId{0}, JobId{1}}};
  TickStart step = Half::step(4);
  step.board = {{JobId{1}}, {std::nullopt, CarriedJob{JobId{0}, 1}}};
  step.goal_updates = {{2, {1, Point{0, 0}}}};
  step.reports = {{{"r0-1", 2, "r0-1.3", true, Pose{}}, 5, true, false, Tick{1}, {RobotId{1}}}};
  Setup setup = Half::setup(true);
  setup.scenario.faults = {{.kind = Fault::Kind::partition, .groups = {{RobotId{1}}}}};
  return {Call{1, 2},
          setup,
          step,
          Dismissal{},
          Vacancy{1, true},
          Pulse{1, 300, {{}, {1, 2}}},
          Report{1, Tick{4}, decisions},
          Failure{"no"},
          Greeting{1, 1},
          Half::batch(4)};
}

// Hosts of two releases must either agree or know that they do not.
TEST_CASE("envelopes are as their samples") {
  INFO("After a release, raise kHostProtocol. Then save them anew: SAVE_SAMPLES=1 build/bin/test_runtime");
  for (const Content& content : samples()) {
    const std::string file = "tests/samples/envelopes/" + std::to_string(content.index());
    if (std::getenv("SAVE_SAMPLES") != nullptr) std::ofstream(file, std::ios::binary) << seal({9, content});
    std::ostringstream stored;
    stored << std::ifstream(file, std::ios::binary).rdbuf();
    CHECK(seal({9, content}) == stored.str());
  }
}

TEST_CASE("an envelope of another version is told from a damaged one") {
  CHECK_THROWS_AS(unseal("\x91\x7f"), OtherVersion);
  CHECK_THROWS_WITH(unseal(seal({9, Call{}}) + "x"), "it is not one envelope");
}

TEST_CASE("damaged envelopes are refused or understood, and nothing else") {
  Random random(1);
  int understood = 0;
  for (const Content& content : samples()) {
    const std::string bytes = seal({9, content});
    REQUIRE(test::check_envelope(bytes));
    for (int trial = 0; trial < 3000; ++trial)
      understood += test::check_envelope(test::mutated(bytes, random)) ? 1 : 0;
  }
  CHECK((understood > 1000 && understood < 20'000));
}

}  // namespace
}  // namespace fleetpact::hosts
