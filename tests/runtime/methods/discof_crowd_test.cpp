// DisCoF among robots that always have another goal.
#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact {
namespace {

Scenario endless_crowd(const std::vector<std::string>& rows, std::size_t robots, int ticks,
                       ArbiterKind arbiter) {
  Scenario scenario;
  scenario.setting.map.grid = std::make_shared<const Grid>(Grid::from_rows(rows));
  scenario.setting.arbiter = arbiter;
  scenario.duration = Tick{ticks};
  std::vector<Cell> cells = scenario.setting.map.grid->free_cells();
  Random(1).shuffle(cells);
  for (std::size_t robot = 0; robot < robots; ++robot)
    scenario.robots.push_back({.name = std::to_string(robot),
                               .body = {},
                               .start = {centre_of(cells[robot])},
                               .goals = {},
                               .depart = {},
                               .endless = true});
  return scenario;
}

Summary run_crowd(const Scenario& scenario) {
  Summary summary = run(scenario, built_in_methods(), {.threads = 1});
  REQUIRE(name_of(summary.status) == "done");
  return summary;
}

/// Two halls of 12 by 12 cells, joined by a passage two cells wide.
std::vector<std::string> two_halls() {
  std::vector<std::string> rows(12, "............@@@............");
  rows[5] = rows[6] = std::string(27, '.');
  return rows;
}

TEST_CASE("a crowd keeps flowing through a passage, under every arbiter") {
  const ArbiterKind arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid);
  const Summary summary = run_crowd(endless_crowd(two_halls(), 100, 300, arbiter));
  // Half of the trips go through the passage, which lets at most two robots by in a tick.
  CHECK(summary.throughput() > 2);
  CHECK(summary.longest_wait < 200);
}

TEST_CASE("a push reaches through a crowd that is deeper than a tick has rounds") {
  Scenario scenario =
      endless_crowd(two_halls(), 150, 300, GENERATE(ArbiterKind::local, ArbiterKind::central));
  scenario.setting.rounds = 16;
  const Summary summary = run_crowd(scenario);
  CHECK(summary.throughput() > 1.2);
}

TEST_CASE("robots in dead ends are let out before others go in") {
  const std::vector<std::string> comb{".@.@.@.@.@.", ".@.@.@.@.@.", "...........",
                                      "...........", "...........", ".@.@.@.@.@."};
  const Summary summary =
      run_crowd(endless_crowd(comb, 20, 600, GENERATE(ArbiterKind::local, ArbiterKind::central)));
  CHECK(summary.throughput() > 1);
  CHECK(summary.longest_wait < 150);
}

}  // namespace
}  // namespace fleetpact
