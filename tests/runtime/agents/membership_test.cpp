#include "tests/runtime/agents/hall.hpp"

namespace fleetpact::agents {
namespace {

using Catch::Contains;

Simulation::Host& join_late(TestFleet& fleet, const Scenario& scenario, const std::string& robot) {
  Simulation::Host& host = fleet.add_host(scenario, robot);
  fleet.start(host);
  fleet.wait(8);
  return host;
}

TEST_CASE("a robot of another size joins through one peer, though no other scenario lists it") {
  Scenario scenario = hall({{2, 6}, {2, 2}});
  scenario.method = GENERATE("precedence", "discof");
  CAPTURE(scenario.method);
  TestFleet fleet(scenario);
  scenario.robots = {{"new", {0.45, 1.5}, {{14, 6}}, {}, {}}};
  fleet.vehicles.push_back({"model/new", scenario.robots[0].body, {{14, 6}}});
  Simulation::Host& host = fleet.add_host(scenario, "new");
  host.config.seeds.erase(host.config.seeds.begin());
  fleet.start(host);
  fleet.wait(5);
  fleet.post(0, "new", {2, 6});
  fleet.post(2, "r0", {14, 6});
  CHECK(fleet.arrives(2, {2, 6}));
  CHECK(fleet.arrives(0, {14, 6}));
}

TEST_CASE("an agent that does not fit is refused by name, and the fleet goes on") {
  const Scenario scenario = hall({{2, 6}, {2, 2}});
  TestFleet fleet(scenario);
  Scenario other = hall({{2, 6}, {2, 2}, {9, 9}}, {17, 12});
  CHECK_THAT(join_late(fleet, other, "r2").refusal, Contains("another map"));
  other.setting.map = scenario.setting.map;
  other.method = "discof";
  CHECK_THAT(join_late(fleet, other, "r2").refusal, Contains("another method"));
  CHECK_THAT(join_late(fleet, scenario, "r1").refusal, Contains("robot 'r1' has another agent"));
  fleet.post(0, "r1", {9, 2});
  CHECK(fleet.arrives(1, {9, 2}));
}

TEST_CASE("an agent whose disk is lost takes its robot over only after a removal") {
  const Scenario scenario = hall({{2, 6}, {2, 2}});
  TestFleet fleet(scenario);
  fleet.hosts[1].paused_until = fleet.now() + 40;
  fleet.wait(5);
  CHECK_THAT(join_late(fleet, scenario, "r1").refusal, Contains("control remove r1"));
  fleet.tell(0, [](Agent& agent) { agent.remove("r1"); });
  CHECK(join_late(fleet, scenario, "r1").refusal.empty());
  CHECK(fleet.comes_to([&] { return !fleet.hosts[1].refusal.empty(); }));
  fleet.post(0, "r1", {9, 2});
  CHECK(fleet.arrives(1, {9, 2}));
}

TEST_CASE("a robot that was removed while its agent was frozen joins again") {
  TestFleet fleet(hall({{2, 6}, {2, 2}}));
  fleet.hosts[1].paused_until = fleet.now() + 10;
  fleet.wait(5);
  fleet.tell(0, [](Agent& agent) { agent.remove("r1"); });
  fleet.post(0, "r1", {9, 2});
  CHECK(fleet.arrives(1, {9, 2}));
  CHECK(fleet.hosts[0].agent->robots().size() == 2);
}

TEST_CASE("another version of the protocol is told so, and stops the fleet if it is on the broker") {
  TestFleet fleet(hall({{2, 6}}));
  Agent& agent = *fleet.hosts[0].agent;
  const double now = static_cast<double>(fleet.hosts[0].disk.id() % 1000) + fleet.now();
  agent.hear_peer(wire::encode(Parcel{.protocol = kProtocol + 1, .from = "late", .sender = {"0", "k"}}), "k",
                  now);
  const Output output = agent.take_output();
  REQUIRE(output.mail.size() == 1);
  CHECK_THAT(wire::decode<Parcel>(output.mail[0].bytes).refusal,
             Contains("'late' has another protocol version"));
  agent.hear_notice(wire::encode(VersionedNotice{kProtocol + 1, ""}), false, now);
  fleet.post(0, "r0", {9, 6});
  fleet.wait(2);
  CHECK(fleet.metres_driven == 0);
  CHECK_THAT(fleet.row(0, 0).status.reason, Contains("another protocol version"));
}

TEST_CASE("a peer cannot speak for a robot that it does not run") {
  TestFleet fleet(hall({{2, 6}, {2, 2}, {9, 9}}));
  const Simulation::Host& victim = fleet.hosts[1];
  const Peer forger = fleet.hosts[2].config.self;
  MemoryStore disk = fleet.hosts[0].disk;
  Records records(disk, disk.saved, 0);
  FloorView floor(0.1);
  Membership membership(fleet.hosts[0].config, records, floor, disk);
  const auto is_taken = [&](const Peer& sender, const std::string& key, const Letter::Content& content) {
    const Letter letter{victim.disk.id(), victim.config.terms, 0, content};
    return membership
        .hear(wire::encode(Parcel{.from = "r1", .sender = sender, .letter = wire::encode(letter)}), key)
        .has_value();
  };
  CHECK(is_taken(victim.config.self, victim.config.self.key, Radio{}));
  CHECK_FALSE(is_taken(victim.config.self, forger.key, Radio{}));
  const Record theft{"r1", {1'000'000, 1}, Member{victim.disk.id(), 9, forger, "model/r1", {}}};
  CHECK_FALSE(is_taken(forger, forger.key, Update{{theft}}));
  CHECK_FALSE(is_taken(forger, forger.key, Radio{}));
}

TEST_CASE("a goal is refused on a full disk, and otherwise outlasts the agent that took it and its robot's") {
  TestFleet fleet(hall({{2, 6}, {2, 2}}));
  fleet.hosts[1].agent.reset();
  fleet.hosts[0].disk.is_full = true;
  fleet.tell(0, [](Agent& agent) {
    CHECK_THROWS_WITH(agent.post_goal("r1", {1, {{5, 5}}}), Contains("disk is full"));
  });
  CHECK(fleet.row(0, 1).revision == 0);
  fleet.hosts[0].disk.is_full = false;
  fleet.post(0, "r1", {9, 2});
  fleet.start(fleet.hosts[0]);
  fleet.start(fleet.hosts[1]);
  CHECK(fleet.arrives(1, {9, 2}));
}

}  // namespace
}  // namespace fleetpact::agents
