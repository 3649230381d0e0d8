#include <sys/resource.h>

#include <csignal>

#include "runtime/agents/process/sqlite_store.hpp"
#include "tests/runtime/agents/hall.hpp"
#include "tests/scratch_folder.hpp"

namespace fleetpact::agents {
namespace {

TEST_CASE("an agent's state is kept, and cannot be shared") {
  const ScratchFolder folder;
  const std::string bytes("x\0y", 3);
  std::uint64_t id = 0;
  {
    SqliteStore store(folder.path("state"), "../a");
    id = store.id();
    CHECK(store.save("key", bytes, Store::Need::durable).empty());
    CHECK_THROWS_WITH(SqliteStore(folder.path("state"), "../a"), Catch::Contains("in use by another agent"));
    CHECK(SqliteStore(folder.path("state"), "___a").id() != id);
  }
  SqliteStore store(folder.path("state"), "../a");
  CHECK_THROWS_WITH(SqliteStore(folder.path("state"), "../a"), Catch::Contains("in use by another agent"));
  CHECK(store.id() == id);
  CHECK(store.load() == std::map<std::string, std::string>{{"key", bytes}});
  CHECK(folder.names() == std::set<std::string>{"state"});
}

TEST_CASE("a write that finds no room changes nothing, and a later one works") {
  const ScratchFolder folder;
  SqliteStore store(folder.path("state"), "a");
  REQUIRE(store.save("key", "old", Store::Need::durable).empty());
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tight{100'000, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string problem = store.save("key", std::string(1'000'000, 'x'), Store::Need::durable);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  CHECK_THAT(problem, Catch::Contains(".sqlite"));
  CHECK(store.load().at("key") == "old");
  CHECK(store.save("key", "new", Store::Need::durable).empty());
}

TEST_CASE("a file of state that is damaged, or of a later version, is refused and left alone") {
  const ScratchFolder folder;
  SqliteStore(folder.path(""), "a").save("key", "value", Store::Need::durable);
  const std::string name = *folder.names().begin();
  std::string bytes = folder.read(name);
  constexpr std::size_t kUserVersion = 63;
  bytes[kUserVersion] = kStateVersion + 1;
  folder.write(name, bytes);
  CHECK_THROWS_WITH(SqliteStore(folder.path(""), "a"), Catch::Contains("is of version 2"));
  folder.write(name, std::string(5000, 'x'));
  CHECK_THROWS_AS(SqliteStore(folder.path(""), "a"), BadInput);
  CHECK(folder.read(name) == std::string(5000, 'x'));
}

TEST_CASE("an agent takes up state of version 1") {
  const ScratchFolder folder;
  std::filesystem::copy("tests/samples/agent_state_1", folder.path("state"));
  SqliteStore store(folder.path("state"), "a");
  Scenario scenario = hall({{2, 2}});
  scenario.robots[0].name = "a";
  scenario.setting.stations = {{"rack", {{3, 2}}}, {"bench", {{4, 2}}}};
  OutsideBodies bodies;
  bodies.vehicles = {{"acme", "a"}};
  const Agent agent(configure(scenario, methods(), bodies, "a", store.id()), store, 0);
  const std::vector<RobotRow> robots = agent.robots();
  REQUIRE(robots.size() == 2);
  CHECK(robots[0].revision == 1);
  CHECK(robots[0].status.goal == Point{5, 2});
  CHECK(robots[1].robot == "b");
  REQUIRE(agent.jobs().size() == 1);
  CHECK(agent.jobs()[0].job.name == "parcel");
  CHECK(agent.jobs()[0].job.state == KeptJob::State::done);
}

}  // namespace
}  // namespace fleetpact::agents
