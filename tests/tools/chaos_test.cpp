#include <csignal>
#include <cstdlib>

#include "protocol/methods/none/method.hpp"
#include "scenarios/maps/draw_floor.hpp"
#include "scenarios/write_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/experiments/chaos.hpp"
#include "tools/experiments/draw_trial.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

enum class Flaw : std::uint8_t { takes_silence_for_consent, sulks_after_restart, throws, aborts };

/// Claims the next cell of its shortest way if that is vacant, and enters it unless it hears a senior robot
/// claim it too. That is safe just as long as every message arrives.
class FlawedRobot final : public Mind {
 public:
  FlawedRobot(std::unique_ptr<Mind> guide, RobotId id, Epoch epoch, Flaw flaw)
      : guide_(std::move(guide)), id_(id), is_restarted_(epoch > Epoch{}), flaw_(flaw) {}

  void sense(const Senses& senses, Effects& effects) override {
    if (is_restarted_ && flaw_ == Flaw::throws) throw std::logic_error("who am I?");
    if (is_restarted_ && flaw_ == Flaw::aborts) std::abort();
    if (is_restarted_ && flaw_ == Flaw::sulks_after_restart) return;
    guide_->sense(senses, effects);
    if (!effects.motion) return;
    stay_ = senses.pose;
    claim_ = cell_at(effects.motion->position);
    for (const SensedBody& body : senses.bodies) {
      if (cell_at(body.pose.position) == claim_) effects.motion = stay_;
    }
    effects.broadcast(claim_);
  }

  void hear(Round /*round*/, std::span<const Packet> inbox, Effects& effects) override {
    for (const Packet& packet : inbox) {
      if (stay_ && packet.from < id_ && *packet.message->as<Cell>() == claim_) effects.motion = stay_;
    }
    stay_.reset();
  }

 private:
  std::unique_ptr<Mind> guide_;
  RobotId id_;
  bool is_restarted_;
  Flaw flaw_;
  std::optional<Pose> stay_;
  Cell claim_;
};

class FlawedMethod final : public Method {
 public:
  FlawedMethod(const Setting& setting, Flaw flaw) : guides_(none::method().set_up(setting)), flaw_(flaw) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<FlawedRobot>(guides_->robot(id, mission, epoch), id, epoch, flaw_);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

 private:
  std::unique_ptr<Method> guides_;
  Flaw flaw_;
};

/// It stands in as the default method.
Registry flawed(Flaw flaw, bool promises_arrival) {
  MethodInfo info = none::method();
  info.abilities = {};  // Its flaws are those of a robot on a grid.
  info.name = Scenario{}.method;
  info.promises_arrival = promises_arrival;
  info.set_up = [flaw](const Setting& setting) { return std::make_unique<FlawedMethod>(setting, flaw); };
  return {info};
}

constexpr const char* kLanes = R"(
map: {grid: ["........", "........", "........"]}
max_ticks: 100
robots: [{start: [0, 0], goal: [7, 0]}, {start: [0, 1], goal: [7, 1]}, {start: [0, 2], goal: [7, 2]}]
)";

TEST_CASE("chaos catches silence taken for consent, and shrinks it to a few robots and one fault") {
  const Registry methods = flawed(Flaw::takes_silence_for_consent, false);
  const ChaosPlan plan{
      .fixed = {.overrides = {Override::parse("max_ticks=60"), Override::parse("radio={range: 2}")}},
      .seed = GENERATE(1U, 2U, 3U)};
  const ChaosResult result = chaos(plan, methods, {.threads = 1});
  REQUIRE(result.shrunk);
  CHECK(result.shrunk->kind == Finding::Kind::collision);
  Scenario small = result.shrunk->scenario;
  CAPTURE(scenario_to_yaml(small));
  CHECK(small.robots.size() <= 3);
  CHECK(small.faults.size() == 1);
  CHECK(small.setting.map.grid->area() <= result.found->scenario.setting.map.grid->area());

  const ChaosResult in_parallel = chaos(plan, methods, {.threads = 4});
  CHECK(in_parallel.passed == result.passed);
  CHECK(scenario_to_yaml(in_parallel.shrunk.value().scenario) == scenario_to_yaml(small));

  CHECK(run(small, methods).status == Status::collision);
  small.faults.clear();
  CHECK(run(small, methods).status != Status::collision);
}

TEST_CASE("chaos shrinks the radio to what a failure takes") {
  const Registry methods = flawed(Flaw::takes_silence_for_consent, false);
  const ChaosPlan plan{
      .fixed = {.overrides = {Override::parse("max_ticks=60"), Override::parse("radio.latency=0.3"),
                              Override::parse("radio.jitter=0.1"), Override::parse("radio.rounds=3")}}};
  const Scenario small = chaos(plan, methods, {.threads = 1}).shrunk.value().scenario;
  CHECK(small.radio == RadioModel{.latency = 0.3});
  CHECK(small.setting.rounds == Setting{}.rounds);
  CHECK(small.radio_loss == 0);
  CHECK(small.faults.empty());
}

TEST_CASE("chaos holds a promise of arrival under steady latency and steady loss") {
  const ScratchFolder folder;
  const Outcome outcome =
      call({"chaos", folder.write("s.yaml", kLanes), "--runs", "40", "--out", folder.path("f.yaml"), "--set",
            GENERATE("radio.loss=0.5", "radio.latency=0.2", "radio.rounds=2")},
           flawed(Flaw::sulks_after_restart, true));
  CHECK(outcome.status == ExitStatus::not_all_arrived);
}

TEST_CASE("chaos demands arrival only where it is promised and possible") {
  const ScratchFolder folder;
  const std::vector<std::string> hunt{"chaos", folder.write("s.yaml", kLanes), "--runs", "40",
                                      "--out", folder.path("it's.yaml")};
  CHECK_THAT(call(hunt, flawed(Flaw::sulks_after_restart, false)).out,
             Contains("promised in none of them, since the method makes no such promise"));

  const Registry methods = flawed(Flaw::sulks_after_restart, true);
  using Case = std::pair<const char*, const char*>;
  for (const auto& [assignment, excuse] :
       {Case{"faults=[{kind: stall, probability: 0.1}]", "a fault never ends"},
        Case{"radio.loss=1", "radio.loss lets nothing through"}, Case{"radio.rounds=1", "two rounds"},
        Case{"radio.bitrate=9600", "radio.bitrate"},
        Case{"robots.0.goal=[7, 1]", "not all arrive even without"}}) {
    std::vector<std::string> excused = hunt;
    excused.insert(excused.end(), {"--set", assignment, "--set", "robots.1={start: [7, 1]}"});
    const Outcome outcome = call(excused, methods);
    CHECK(outcome.status == ExitStatus::success);
    CHECK_THAT(outcome.out, Contains(excuse));
  }
  CHECK(folder.names().size() == 1);

  const Outcome outcome = call(hunt, methods);
  CHECK(outcome.status == ExitStatus::not_all_arrived);
  CHECK_THAT(outcome.out,
             Contains("Broken promise") && Contains("fleetpact run '" + folder.path(R"(it'\''s.yaml')")));
  const Scenario saved = load_scenario(folder.path("it's.yaml"), methods);
  CHECK(saved.robots.size() == 1);
  CHECK(saved.setting.map.grid->height() == 1);
  REQUIRE(saved.faults.size() == 1);
  CHECK(saved.faults[0].kind == Fault::Kind::crash);
  CHECK(saved.faults[0].until == saved.faults[0].at + 1);
  CHECK(call({"run", folder.path("it's.yaml")}, methods).status == ExitStatus::not_all_arrived);
}

TEST_CASE("chaos saves the scenario in which a method throws or aborts") {
  const ScratchFolder folder;
  const std::vector<std::string> hunt{"chaos", folder.write("s.yaml", kLanes), "--threads", "1",
                                      "--out", folder.path("f.yaml")};
  const Registry throwing = flawed(Flaw::throws, false);
  SECTION("throws") { CHECK(call(hunt, throwing).status == ExitStatus::failure); }
  SECTION("aborts") {
    const pid_t child = fork();
    if (child == 0) {
      std::signal(SIGABRT, SIG_DFL);
      close(STDERR_FILENO);
      _exit(static_cast<int>(call(hunt, flawed(Flaw::aborts, false)).status));
    }
    CHECK(exit_code_of(child) == -1);
  }
  CHECK_THAT(call({"run", folder.path("f.yaml")}, throwing).err, Contains("who am I?"));
}

TEST_CASE("chaos never writes over an earlier failure") {
  const ScratchFolder folder;
  folder.write("chaos-1.yaml", "earlier");
  CHECK(exit_code_of(start(folder, "fleetpact chaos --method none >out")) == 3);
  CHECK(folder.read("chaos-1.yaml") == "earlier");
  CHECK(call({"run", folder.path("chaos-2.yaml")}).status == ExitStatus::collision);
  CHECK_THAT(call({"chaos", "--method", "nnoe"}).err, Contains("did you mean 'none'?"));
}

TEST_CASE("a failure that goes to the standard output has that to itself") {
  const ScratchFolder folder;
  CHECK(exit_code_of(start(folder, "fleetpact chaos --method none --out - 2>err | fleetpact run - >out")) ==
        3);
  CHECK_THAT(folder.read("err"), Contains("shrunk to"));
}

TEST_CASE("drawn trials are valid scenarios, and cover every kind of fault under each arbiter") {
  Registry methods = flawed(Flaw::throws, false);
  const bool knows_hybrid = methods.front().abilities.hybrid = GENERATE(false, true);
  std::set<std::pair<ArbiterKind, Fault::Kind>> seen;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    CHECK(draw_floor(static_cast<FloorKind>(seed % kFloorKinds), dice).free_cells().size() >= 4);
    Scenario scenario = draw_scenario({}, methods, dice);
    scenario.faults = draw_faults(scenario, 20, dice);
    for (const Fault& fault : scenario.faults) seen.emplace(scenario.setting.arbiter, fault.kind);
    const Scenario again = read_scenario(parse_document(scenario_to_yaml(scenario), {}), methods);
    REQUIRE(again.faults == scenario.faults);
    REQUIRE(again.robots == scenario.robots);
    REQUIRE(again.radio == scenario.radio);
  }
  CHECK(seen.size() == (knows_hybrid ? 3 : 2) * 8);
}

TEST_CASE("drawn trials vary the radio and the sensors, but keep what is fixed") {
  const Registry methods = built_in_methods();
  const ScenarioSource source{
      .overrides = {Override::parse("method=cocktail"), Override::parse("radio.jitter=0.07")}};
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const Scenario scenario = draw_scenario(source, methods, dice);
    REQUIRE(scenario.radio.jitter == 0.07);
    REQUIRE(scenario.setting.rounds >= 2);
    if (scenario.setting.rounds == 2) seen.insert("rounds");
    if (scenario.radio.latency > 0) seen.insert("latency");
    if (scenario.radio.bitrate > 0) seen.insert("bitrate");
    if (scenario.radio_loss > 0) seen.insert("loss");
    if (scenario.setting.sensor_error > 0) seen.insert("sensors");
    for (const Fault& fault : draw_faults(scenario, 20, dice)) {
      if (fault.burst > 0) seen.insert("burst");
      if (fault.area && fault.kind != Fault::Kind::stall) seen.insert("area");
    }
  }
  CHECK(seen.size() == 7);
}

}  // namespace
}  // namespace fleetpact::cli
