#include "tests/runtime/agents/hall.hpp"

namespace fleetpact::agents {
namespace {

Scenario depot() {
  Scenario scenario = hall({{2, 2}, {8, 2}, {14, 2}});
  scenario.setting.stations = {{"a", {{3, 9}}, 1}, {"b", {{13, 9}}, 1}, {"c", {{8, 6}}, 0.5}};
  return scenario;
}

KeptJob job_between(const std::string& name, std::uint32_t from, std::uint32_t to) {
  return {.name = name, .stops = {StationId{from}, StationId{to}}};
}

KeptJob job_seen_by(TestFleet& fleet, std::size_t host, const std::string& name) {
  for (const JobDesk::Found& found : fleet.hosts[host].agent->jobs()) {
    if (found.job.name == name) return found.job;
  }
  return {};
}

TEST_CASE("each job is done once, though every agent is killed in turn") {
  Scenario scenario = depot();
  scenario.method = GENERATE("precedence", "discof");
  scenario.setting.arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  CAPTURE(scenario.method, scenario.setting.arbiter);
  TestFleet fleet(scenario);
  fleet.network.loss = 0.1;
  std::map<std::string, int> once;
  for (std::uint32_t job = 0; job < 9; ++job) {
    const std::string name = "j" + std::to_string(job);
    once[name] = 1;
    for (int repeat = 0; repeat < 2; ++repeat)
      fleet.tell(job / 3, [&](Agent& agent) { agent.add_job(job_between(name, job % 3, (job + 1) % 3)); });
  }
  for (Simulation::Host& host : fleet.hosts) {
    fleet.wait(11);
    host.agent.reset();
    fleet.wait(4);
    fleet.start(host);
  }
  const auto all_are_done = [&] {
    return std::ranges::count(fleet.hosts[0].agent->jobs(), KeptJob::State::done,
                              [](const JobDesk::Found& found) { return found.job.state; }) == 9;
  };
  CHECK(fleet.comes_to(all_are_done, 600));
  CHECK(fleet.times_done == once);
}

TEST_CASE("while a keeper is down its job that has begun goes on, and its others wait") {
  Scenario scenario = depot();
  scenario.robots[0].goals = {scenario.robots[0].start.position};
  scenario.robots.pop_back();
  TestFleet fleet(scenario);
  fleet.tell(0, [](Agent& agent) { agent.add_job(job_between("first", 2, 1)); });
  REQUIRE(fleet.comes_to([&] { return job_seen_by(fleet, 1, "first").state == KeptJob::State::running; }));
  fleet.tell(0, [](Agent& agent) { agent.add_job(job_between("second", 1, 2)); });
  fleet.hosts[0].agent.reset();
  fleet.wait(60);
  CHECK(fleet.times_done == std::map<std::string, int>{{"first", 1}});
  fleet.tell(1, [](Agent& agent) { CHECK_THROWS_WITH(agent.cancel_job("second"), Catch::Contains("'r0'")); });
  fleet.start(fleet.hosts[0]);
  CHECK(fleet.comes_to([&] { return job_seen_by(fleet, 1, "second").state == KeptJob::State::done; }));
  CHECK(job_seen_by(fleet, 1, "first").state == KeptJob::State::done);
}

TEST_CASE("any agent cancels a job, and one whose robot is removed fails") {
  TestFleet fleet(depot());
  fleet.tell(0, [](Agent& agent) { agent.add_job(job_between("unwanted", 0, 1)); });
  fleet.wait(1);
  fleet.tell(1, [](Agent& agent) { CHECK_FALSE(agent.cancel_job("unwanted")); });
  fleet.wait(1);
  fleet.tell(1, [](Agent& agent) {
    CHECK(agent.cancel_job("unwanted"));
    CHECK_THROWS_AS(agent.add_job(job_between("unwanted", 1, 2)), BadInput);
  });
  fleet.tell(0, [](Agent& agent) { agent.add_job(job_between("doomed", 1, 0)); });
  REQUIRE(fleet.comes_to([&] { return job_seen_by(fleet, 0, "doomed").robot == "r2"; }));
  fleet.hosts[2].agent.reset();
  fleet.wait(5);
  fleet.tell(1, [](Agent& agent) { agent.remove("r2"); });
  CHECK(fleet.comes_to([&] { return job_seen_by(fleet, 1, "doomed").state == KeptJob::State::failed; }));
  CHECK(fleet.times_done.empty());
}

}  // namespace
}  // namespace fleetpact::agents
