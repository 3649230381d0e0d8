// DisCoF's theorem, on whole fleets that have nothing but their senses and the radio.
#include <catch2/catch.hpp>

#include "protocol/arbitration/consensus_mail.hpp"
#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/coupling/plan_execution.hpp"
#include "protocol/methods/discof/local/mail.hpp"
#include "protocol/methods/discof/method.hpp"
#include "runtime/sim/run.hpp"
#include "tests/protocol/methods/discof/group/instances.hpp"

namespace fleetpact::discof::testing {
namespace {

constexpr int kLambda = 2;

Scenario scenario_of(const Instance& instance, ArbiterKind arbiter, const std::string& resort) {
  Scenario scenario;
  scenario.setting.map.grid = std::make_shared<const Grid>(instance.grid);
  scenario.setting.range = kLambda;
  scenario.setting.arbiter = arbiter;
  scenario.setting.options["resort"] = resort;
  for (const Member& member : instance.members) {
    Mission& mission = scenario.robots.emplace_back();
    mission.name = std::string(1, static_cast<char>('a' + scenario.robots.size() - 1));
    mission.start.position = centre_of(member.start);
    if (member.goal) mission.goals = {centre_of(*member.goal)};
  }
  return scenario;
}

/// Checks lemma 4 from the outside: whenever a group says that a step is complete, the bodies of its
/// unfinished members are joined by radio hops over members.
class ContactWatch final : public Observer {
 public:
  explicit ContactWatch(const Grid& grid) : grid_(grid) {}

  bool wants_transmissions() const override { return true; }

  void observe(const Frame& frame) override {
    for (const Transmission& sent : frame.transmissions) {
      const auto* mail = sent.message->as<local::Mail>();
      if (const auto* talk = sent.message->as<consensus::Mail>(Channel::consensus)) learn(*talk);
      if (const auto* progress = std::get_if<local::PlanProgress>(mail)) check(*progress);
    }
    poses_ = frame.poses;
  }

  int checks = 0;
  int gaps = 0;

 private:
  void learn(const consensus::Mail& mail) {
    for (const auto& notice : mail.notices) {
      const Verdict* verdict = notice.content.verdict ? (*notice.content.verdict)->as<Verdict>() : nullptr;
      if (verdict && verdict->group_plan) groups_.try_emplace(mail.ballot, *verdict->group_plan);
    }
  }

  void check(const local::PlanProgress& progress) {
    const auto found = groups_.find(progress.ballot);
    if (found == groups_.end() || progress.step <= found->second.step()) return;
    PlanExecution& group = found->second;
    group.advance_to(progress.step);
    if (group.over()) return;
    std::vector<Cell> cells;
    std::vector<std::size_t> unfinished;
    for (const GroupMember& member : group.roster()) {
      if (group.step() < group.group_plan().plan.finished_after.at(cells.size()))
        unfinished.push_back(cells.size());
      cells.push_back(cell_at(poses_.at(index_of(member.robot)).position));
    }
    if (unfinished.empty()) return;
    const std::vector<std::size_t> closure = outer_closure(grid_, cells, unfinished.front(), kLambda);
    ++checks;
    if (!std::ranges::all_of(unfinished, [&](std::size_t at) { return std::ranges::count(closure, at) > 0; }))
      ++gaps;
  }

  const Grid& grid_;
  std::vector<Pose> poses_;
  std::map<Ballot, PlanExecution> groups_;
};

Summary run_inline(const Scenario& scenario, std::vector<Observer*> observers = {}) {
  return run(scenario, {method()},
             {.execution = RunOptions::Execution::calling_thread, .observers = std::move(observers)});
}

/// Unlike a group's members, a fleet's robots start anywhere.
Instance scattered_instance(std::uint64_t seed) { return small_instance(seed, 1000); }

void compare_with_exhaustive_search(ArbiterKind arbiter, const std::string& resort, std::uint64_t instances) {
  int contact_checks = 0;
  int proofs = 0;
  std::map<std::string, std::int64_t> counters;
  for (std::uint64_t seed = 0; seed < instances; ++seed) {
    const Instance instance = scattered_instance(seed);
    ContactWatch watch(instance.grid);
    const Summary summary = run_inline(scenario_of(instance, arbiter, resort), {&watch});
    CAPTURE(seed, resort, arbiter, picture(instance), summary.ticks);
    if (solvable(instance)) {
      CHECK(name_of(summary.status) == "arrived");
    } else if (summary.status == Status::unsolvable) {
      ++proofs;
    } else {
      // There is no proof where robots could fill a cycle: the world would let it turn, and the guard does
      // not.
      CHECK(name_of(summary.status) == "stuck");
    }
    CHECK(watch.gaps == 0);
    contact_checks += watch.checks;
    for (const auto& [name, count] : summary.counters) counters[name] += count;
  }
  CHECK(proofs > 10);
  CHECK((contact_checks > 100) == (arbiter == ArbiterKind::local));
  if (resort == "cheapest") {
    CHECK(counters["resolved_by_escape"] > 0);
    CHECK(counters["resolved_by_search"] > 0);
  } else {
    CHECK(counters["resolved_by_push_and_pull"] > 0);
    CHECK(counters["resolved_by_escape"] + counters["resolved_by_search"] == 0);
  }
}

TEST_CASE("a fleet solves what exhaustive search can, and gives up on the rest") {
  const std::string resort = GENERATE("cheapest", "push-and-pull");
  compare_with_exhaustive_search(ArbiterKind::local, resort, 1000);
  compare_with_exhaustive_search(ArbiterKind::central, resort, 250);
}

TEST_CASE("neither a neighbour's firm groups nor an idle robot between two keeps a live-lock going") {
  const Instance lane = drawn({"a@@@", ".@@@", ".@.@", "cb.."}, {"b@@@", ".@@@", "a@.@", "c..."});
  CHECK(name_of(run_inline(scenario_of(lane, GENERATE(ArbiterKind::local, ArbiterKind::central), "cheapest"))
                    .status) == "unsolvable");
}

/// Four robots reverse their order in a dead end, with the help of one nook.
Instance tunnel() { return drawn({"@@@.@@@@", "...a.bcd"}, {"@@@.@@@@", "....dcba"}); }

TEST_CASE("in one-lane aisles, where some always dither, the central arbiter still attends to everybody") {
  std::vector<std::string> rows(61, std::string(160, '.'));
  for (std::size_t y = 0; y < rows.size(); ++y) {
    for (std::size_t x = 25; x < 135; ++x) rows[y][x] = y % 3 > 0 && x % 11 != 3 ? '@' : '.';
  }
  Instance instance{Grid::from_rows(rows), {}};
  Random random(1);
  std::vector<Cell> cells = instance.grid.free_cells();
  random.shuffle(cells);
  for (std::size_t robot = 0; robot < 500; ++robot)
    instance.members.push_back({cells[2 * robot], cells[(2 * robot) + 1]});
  const auto cost = [&](ArbiterKind arbiter) {
    Scenario scenario = scenario_of(instance, arbiter, "cheapest");
    scenario.setting.range = 4;
    for (std::size_t robot = 0; robot < 500; ++robot) scenario.robots[robot].name = std::to_string(robot);
    const Summary summary = run_inline(scenario);
    REQUIRE(name_of(summary.status) == "arrived");
    return static_cast<double>(summary.sum_of_costs);
  };
  CHECK(cost(ArbiterKind::central) < 1.04 * cost(ArbiterKind::local));
}

TEST_CASE("a group survives the loss of any member at any time") {
  Scenario scenario =
      scenario_of(tunnel(), GENERATE(ArbiterKind::local, ArbiterKind::central), "push-and-pull");
  REQUIRE(solvable(tunnel()));
  const Summary clean = run_inline(scenario);
  REQUIRE(clean.counters.at("largest_group") >= 3);
  for (Tick at{}; at < Tick{clean.ticks}; at = at + 1) {
    const RobotId lost{static_cast<std::uint32_t>(at.value % 4)};
    for (const std::int64_t ticks : {1, 30}) {
      scenario.faults = {{.kind = Fault::Kind::crash, .at = at, .until = at + ticks, .target = lost}};
      CAPTURE(at.value, ticks, scenario.setting.arbiter);
      REQUIRE(name_of(run_inline(scenario).status) == "arrived");
    }
  }
}

TEST_CASE("robots go round one that is dead for good, and name it if there is no way round") {
  const bool way_round = GENERATE(true, false);
  const Instance ring = drawn({"a..b...", way_round ? ".@@@@@." : "@@@@@@@", "......."}, {"......a"});
  Scenario scenario = scenario_of(ring, GENERATE(ArbiterKind::local, ArbiterKind::central), "cheapest");
  scenario.faults = {{.kind = Fault::Kind::crash, .target = RobotId{1}}};
  const Summary summary = run_inline(scenario);
  CHECK(name_of(summary.status) == (way_round ? "arrived" : "stuck"));
  if (!way_round)
    CHECK_THAT(summary.pending.at(0).reason, Catch::Contains("do not answer") && Catch::Contains("b"));
}

TEST_CASE("a robot does not stay given up on one that has come back, whenever that happens") {
  Scenario scenario = scenario_of(drawn({"@@@.@", "a.b.."}, {"", "....a"}),
                                  GENERATE(ArbiterKind::local, ArbiterKind::central), "cheapest");
  for (Tick until{40}; until < Tick{100}; ++until) {
    scenario.faults = {{.kind = Fault::Kind::crash, .until = Tick{2}, .target = kArbiter},
                       {.kind = Fault::Kind::crash, .until = until, .target = RobotId{1}}};
    CAPTURE(until.value, scenario.setting.arbiter);
    REQUIRE(name_of(run_inline(scenario).status) == "arrived");
  }
}

ArbiterKind any_arbiter() { return GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid); }

TEST_CASE("every solvable fleet arrives with few rounds, late mail or steady loss") {
  struct Radio {
    int rounds;
    double latency, jitter, loss;
  };
  const ArbiterKind arbiter = any_arbiter();
  const Radio radio = GENERATE(Radio{2, 0, 0, 0}, Radio{5, 0, 0, 0}, Radio{4, 0, 0.1, 0},
                               Radio{8, 0.35, 0.1, 0}, Radio{16, 0, 0, 0.8}, Radio{4, 0.1, 0, 0.5});
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    const Instance instance = scattered_instance(seed);
    if (!solvable(instance)) continue;
    Scenario scenario = scenario_of(instance, arbiter, "cheapest");
    scenario.setting.rounds = radio.rounds;
    scenario.radio = {radio.latency, radio.jitter};
    scenario.radio_loss = radio.loss;
    scenario.max_ticks = Tick{100'000};
    CAPTURE(seed, arbiter, radio.rounds, radio.latency, radio.loss, picture(instance));
    CHECK(name_of(run_inline(scenario).status) == "arrived");
  }
}

TEST_CASE(
    "every robot is served at every width of the channel, however its reports are spread over the tick") {
  Scenario scenario = scenario_of(drawn({"a....", "b....", "c....", "d....", "e....", "f...."},
                                        {"....f", "....e", "....d", "....c", "....b", "....a"}),
                                  any_arbiter(), "cheapest");
  scenario.radio.bitrate = GENERATE(10e3, 20e3, 40e3, 60e3, 80e3, 120e3, 250e3);
  CAPTURE(scenario.setting.arbiter, scenario.radio.bitrate);
  CHECK(name_of(run_inline(scenario).status) == "arrived");
}

TEST_CASE("a row of idle robots makes way at once, even where none can follow another") {
  Scenario scenario = scenario_of(drawn({"abcd...."}, {"...a...."}), any_arbiter(), "cheapest");
  scenario.setting.lockstep = false;
  const Summary summary = run_inline(scenario);
  CHECK(name_of(summary.status) == "arrived");
  CHECK(summary.ticks <= 15);
}

TEST_CASE("a robot that gave up during a fault is given the time to hear that it has ended") {
  Scenario scenario = scenario_of(drawn({"ab..", "@@.@"}, {"...a", "@@.@"}), any_arbiter(), "cheapest");
  scenario.radio.latency = 0.8;
  scenario.faults = {{.kind = Fault::Kind::mute, .until = Tick{GENERATE(4000, 4013)}, .target = RobotId{1}}};
  CHECK(name_of(run_inline(scenario).status) == "arrived");
}

TEST_CASE("a standstill on a slow radio is put to a group within some tens of round trips") {
  Scenario scenario = scenario_of(drawn({"@@@c@@b@@", "a........"}, {"@@@.@@.@@", "....cb..a"}),
                                  GENERATE(ArbiterKind::local, ArbiterKind::hybrid), "cheapest");
  scenario.radio.latency = 0.8;
  scenario.faults = {{.kind = Fault::Kind::mute, .until = Tick{GENERATE(20, 50)}, .target = RobotId{0}}};
  const Summary summary = run_inline(scenario);
  CHECK(name_of(summary.status) == "arrived");
  CHECK(summary.ticks < 800);
}

TEST_CASE("a robot does not take the length of its own pause for the radio's latency") {
  Scenario scenario = scenario_of(tunnel(), any_arbiter(), "cheapest");
  const int pause = GENERATE(100, 700);
  scenario.faults = {{.kind = Fault::Kind::pause, .until = Tick{pause}, .target = RobotId{0}}};
  const Summary summary = run_inline(scenario);
  CHECK(name_of(summary.status) == "arrived");
  CHECK(summary.ticks < pause + 300);
}

TEST_CASE("under the hybrid arbiter a fleet goes on by itself when the centre is gone") {
  Scenario scenario = scenario_of(tunnel(), ArbiterKind::hybrid, "cheapest");
  scenario.radio.latency = GENERATE(0.0, 0.2);
  scenario.faults = {{.kind = Fault::Kind::crash, .at = Tick{GENERATE(0, 3, 9)}, .target = kArbiter}};
  CHECK(name_of(run_inline(scenario).status) == "arrived");
}

TEST_CASE("a fleet gets through a tunnel however few the rounds") {
  Scenario scenario = scenario_of(tunnel(), any_arbiter(), "cheapest");
  scenario.setting.rounds = GENERATE(2, 3, 4, 7, 1000);
  CAPTURE(scenario.setting.arbiter, scenario.setting.rounds);
  CHECK(name_of(run_inline(scenario).status) == "arrived");
}

}  // namespace
}  // namespace fleetpact::discof::testing
