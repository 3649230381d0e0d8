#include <sys/stat.h>

#include "scenarios/document/json.hpp"
#include "scenarios/key_files.hpp"
#include "scenarios/read_hosts.hpp"
#include "tests/tools/program.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

struct FixedGoals {
  FixedGoals() {
    for (const char* name : {"desk", "north"})
      REQUIRE(call({"keygen", folder.path(name)}).status == ExitStatus::success);
  }

  ScratchFolder folder;
  std::string scenario = folder.write("s.yaml", R"(
map: {grid: ["....", "...."]}
robots: [{id: a, start: [0, 0], goal: [3, 0]}, {id: b, start: [3, 0], goal: [0, 0]}]
)");
};

TEST_CASE_METHOD(FixedGoals, "keygen writes a private key and its public one, and replaces neither") {
  const SecretKey secret = read_secret_key(folder.path("desk.key"));
  CHECK(read_public_keys(folder.path("desk.pub")) == std::vector{public_key_of(secret)});
  CHECK(secret != read_secret_key(folder.path("north.key")));
  CHECK(call({"keygen", folder.path("desk")}).status == ExitStatus::bad_input);
  CHECK(read_secret_key(folder.path("desk.key")) == secret);

  folder.write("half.pub", "mine");
  CHECK(call({"keygen", folder.path("half")}).status == ExitStatus::bad_input);
  CHECK(folder.read("half.pub") == "mine");
  CHECK_FALSE(folder.names().contains("half.key"));

  chmod(folder.path("desk.key").c_str(), 0644);
  CHECK_THROWS_WITH(read_secret_key(folder.path("desk.key")), Contains("chmod 600"));
}

TEST_CASE_METHOD(FixedGoals, "key files and a hosts file of version 1 are read") {
  const std::string digits(62, '0');
  chmod(folder.write("old.key", "fleetpact-secret-key-1 2a" + digits + "\n").c_str(), 0600);
  folder.write("old.pub", "# the roof\r\nfleetpact-public-key-1 " + digits + "FF 'old'\r\n");
  Scenario fleet;
  fleet.robots.resize(2);
  fleet.robots[1].name = "b";
  std::vector<std::filesystem::path> inputs;
  const Deployment deployment = read_hosts(folder.write("h.yaml", R"(
version: 1
key: old.key
timeout: 2.5
hosts:
  - {address: "north.example:7400", key: north.pub}
  - {name: roof, address: "[::1]:9", key: old.pub, robots: [b, arbiter]}
)"),
                                           fleet, inputs);
  CHECK(deployment.key.value().bytes.front() == 42);
  CHECK(deployment.timeout_seconds == 2.5);
  CHECK(deployment.hosts.at(0).name == "north.example:7400");
  CHECK(deployment.hosts.at(1).contact.key.value().bytes.back() == 255);
  CHECK(place_robots(fleet, deployment) == std::vector<hosts::HostIndex>{0, 1, 1});
  CHECK(inputs.size() == 4);
}

TEST_CASE_METHOD(FixedGoals, "a bad hosts file is refused with its line and its cause") {
  const auto [text, complaint] = GENERATE(table<std::string, std::string>({
      {"hosts: []", "from 1 to 256 hosts"},
      {"hosts: [{adress: 'a:1'}]", "address"},
      {"hosts: [{address: north}]", "HOST:PORT"},
      {"hosts: [{address: 'north.example:1'}]", "not on loopback"},
      {"hosts: [{address: 'localhost:1'}, {address: '127.0.0.1:1'}]", "has this address already"},
      {"hosts: [{address: 'localhost:1', robots: [a]}]", "no host takes robot b"},
      {"hosts: [{address: 'localhost:1', robots: [a, b, a]}]", "listed twice"},
      {"hosts: [{address: 'localhost:1', robots: [c]}]", "no robot 'c'"},
      {"{key: desk.key, hosts: [{address: 'localhost:1'}]}", "each host's public"},
      {"{key: desk.pub, hosts: []}", "give its .key file"},
      {"{key: desk.key, hosts: [{address: 'localhost:1', key: north.key}]}", "give its .pub file"},
      {"{version: 2, nodes: []}", "reads version 1"},
  }));
  Scenario fleet;
  fleet.robots.resize(2);
  fleet.robots[0].name = "a";
  fleet.robots[1].name = "b";
  std::vector<std::filesystem::path> inputs;
  CHECK_THROWS_WITH(read_hosts(folder.write("h.yaml", text), fleet, inputs),
                    Contains("h.yaml:1") && Contains(complaint));
}

TEST_CASE_METHOD(FixedGoals, "a node takes a key only with a list of those to admit") {
  const Outcome outcome = call({"node", "--listen", "127.0.0.1:0", "--key", folder.path("north.key")});
  CHECK(outcome.status == ExitStatus::bad_input);
  CHECK_THAT(outcome.err, Contains("--admit"));
}

TEST_CASE_METHOD(FixedGoals, "--spawn gives the same poses and digest, even with more nodes than robots") {
  const Outcome alone = call({"run", scenario, "--json", "--positions", folder.path("alone.csv")});
  REQUIRE(exit_code_of(start(folder, "fleetpact run s.yaml --spawn 3 --json --positions spread.csv >out")) ==
          0);
  CHECK(parse_json(folder.read("out"), {}).find("digest")->text ==
        parse_json(alone.out, {}).find("digest")->text);
  CHECK(folder.read("spread.csv") == folder.read("alone.csv"));
}

TEST_CASE_METHOD(FixedGoals, "no node outlives a run that is killed") {
  // Every process of the run holds the pipe open, so `cat` ends only when the last of them has.
  CHECK(exit_code_of(start(folder, R"(
    mkfifo pipe
    "$0" run s.yaml --spawn 2 --realtime --set tick=1000 2>pipe &
    { read -r ready && kill -9 $! && timeout 60 cat; } <pipe)")) == 0);
}

}  // namespace
}  // namespace fleetpact::cli
