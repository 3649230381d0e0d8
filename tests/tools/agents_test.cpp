#include <csignal>
#include <fstream>
#include <thread>

#include "runtime/agents/sim/simulation.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/cli/agent_requests.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

constexpr const char* kAgentSite = R"(
map: {boundary: [[0, 0], [12, 0], [12, 8], [0, 8]]}
method: precedence
stations: [{id: rack, at: [3, 6]}, {id: bench, at: [9, 6]}]
)";

TEST_CASE("an agent answers the requests of a live fleet, for any robot") {
  const Registry methods = built_in_methods();
  const std::string robots = "robots: [{id: a, start: [1, 1]}, {id: b, start: [9, 1]}]";
  agents::Simulation fleet(read_scenario(parse_document(kAgentSite + robots, {}), methods), methods, 1);
  const auto ask = [&](const std::string& keys) {
    return answer_as_agent(*fleet.hosts[0].agent, R"({"version": 1)" + keys + "}").value_or("later");
  };
  for (auto& host : fleet.hosts) fleet.start(host);
  CHECK(ask("") == "later");
  fleet.run_until(8);

  const std::string post = R"(, "robot": "b", "revision": 0, "goal": "bench")";
  CHECK(ask(post) == R"({"version":1,"robots":[{"robot":"b","revision":1,"goal":[9,6],"position":[9,1],)"
                     R"("state":"moving","reason":null}]})");
  CHECK_THAT(ask(post), Contains(R"("revision":1)"));
  CHECK_THAT(ask(R"(, "robot": "b", "revision": 0, "goal": null)"), Contains("at revision 1, not 0"));
  CHECK_THAT(ask(R"(, "robot": "a", "revision": 0, "goal": [9, 6])"), Contains("'b' holds a goal there"));
  CHECK_THAT(ask(R"(, "robot": "a", "revision": 0, "goal": [90, 6])"), Contains("off the map"));
  CHECK_THAT(ask(R"(, "robot": "c")"), Contains("no robot 'c'"));
  CHECK_THAT(ask(R"(, "job": "add", "id": "j", "stops": ["rak"])"), Contains("no station 'rak'"));
  CHECK_THAT(ask(R"(, "job": "add", "id": "j", "stops": [])"), Contains("1 to 64 stations"));
  CHECK(ask(R"(, "job": "add", "id": "j", "stops": ["rack"])") ==
        R"({"version":1,"jobs":[{"id":"j","state":"waiting","robot":null,"keeper":"a"}]})");
  fleet.run_until(30);
  CHECK_THAT(ask(R"(, "job": "list")"), Contains(R"("state":"done","robot":"a")"));
  CHECK_THAT(ask(R"(, "robot": "b")"), Contains("arrived"));

  fleet.hosts[1].agent.reset();
  fleet.run_until(35);
  CHECK_THAT(ask(R"(, "robot": "b")"), Contains("unreachable"));
  CHECK(ask(R"(, "control": "remove", "robot": "b")") == R"({"version":1})");
}

TEST_CASE("agent, job and control name what is wrong with their arguments") {
  const ScratchFolder folder;
  const std::string site = folder.write("site.yaml", kAgentSite + std::string(R"(
bodies: {kind: vda5050, broker: "127.0.0.1:1", map_id: floor}
robots: [{id: a, vehicle: {manufacturer: acme, serial: a}}]
)"));
  const std::string state = "--state=" + folder.path("state");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"agent", site, state}, "--robot"},
      {{"agent", site, "--robot=a"}, "--state"},
      {{"agent", site, state, "--robot=b"}, "no robot 'b'"},
      {{"agent", site, state, "--robot=arbiter"}, "central or hybrid"},
      {{"agent", site, state, "--robot=a", "--peer=192.0.2.1:7450"}, "--peer-key"},
      {{"agent", site, state, "--robot=a", "--listen=192.0.2.1:7450"}, "--admit"},
      {{"agent", "scenarios/examples/doorway.yaml", state, "--robot=a"}, "'bodies'"},
      {{"job", "add", "--id=j"}, "--stops"},
      {{"job", "cancel"}, "name the job"},
      {{"control", "remove"}, "control remove ROBOT"},
      {{"chaos", "--agents", site}, "draws its own"}};
  for (const auto& [words, complaint] : cases) {
    const Outcome outcome = call(words);
    CHECK(outcome.status == ExitStatus::bad_input);
    CHECK_THAT(outcome.err, Contains(complaint));
  }
  CHECK_FALSE(folder.names().contains("state"));
}

TEST_CASE("chaos --agents tells the story of a single run") {
  const Outcome outcome = call({"chaos", "--agents", "--runs=1", "--seed=7"});
  CHECK(outcome.status == ExitStatus::success);
  CHECK_THAT(outcome.out, Contains("1 run of agents had no collision"));
  CHECK_THAT(outcome.err, Contains("joined the fleet"));
}

TEST_CASE("a child of --spawn that dies under --serve is started again") {
  const ScratchFolder folder;
  folder.write("s.yaml", R"({map: {grid: ["...."]}, tick: 0.05, robots: [{id: a, start: [0, 0]}]})");
  const pid_t fleet = start(folder, "fleetpact run s.yaml --serve --listen 127.0.0.1:0 --spawn 1 >out 2>log");
  const auto comes_to_say = [&](const std::string& words) {
    for (int tries = 0; tries < 3000 && folder.read("log").find(words) == std::string::npos; ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    return folder.read("log").find(words) != std::string::npos;
  };
  CHECK(comes_to_say("ready"));
  pid_t child = 0;
  const std::string process = std::to_string(fleet);
  std::ifstream("/proc/" + process + "/task/" + process + "/children") >> child;
  CHECK((child > 0 && kill(child, SIGKILL) == 0));
  CHECK(comes_to_say("is back"));
  std::string address = folder.read("log");
  address = address.substr(0, address.find('\n'));
  address = address.substr(address.rfind(' ') + 1);
  CHECK_THAT(call({"goal", "a", "--to=3,0", "--wait", "--fleet", address}).out, Contains("arrived"));
  kill(fleet, SIGTERM);
  CHECK(exit_code_of(fleet) == 0);
}

}  // namespace
}  // namespace fleetpact::cli
