// What users have stored goes on being read. See tests/samples/README.md.
#include <algorithm>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/key_files.hpp"
#include "scenarios/read_hosts.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

std::string text_of_sample(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

std::vector<Node> json_lines(const std::string& text) {
  std::vector<Node> lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) lines.push_back(parse_json(line, {}));
  return lines;
}

/// A table may have gained keys. Nothing else may differ.
bool still_says(const Node& now, const Node& before) {
  if (before.kind == Node::Kind::table) {
    return std::ranges::all_of(before.children, [&](const Node& entry) {
      return now.find(entry.key) != nullptr && still_says(*now.find(entry.key), entry);
    });
  }
  return now.kind == before.kind && now.text == before.text &&
         std::ranges::equal(now.children, before.children, still_says);
}

Scenario sampled_fleet() { return load_scenario("scenarios/examples/doorway.yaml", built_in_methods()); }

TEST_CASE("a trace of any version is exported as it was when it was written, and can be viewed") {
  const std::string version = GENERATE("1", "2");
  const ScratchFolder folder;
  int traces = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/samples/trace_" + version)) {
    if (entry.path().extension() != ".jsonl") continue;
    const std::string trace = std::filesystem::path(entry.path()).replace_extension(".trace");
    CAPTURE(trace);
    // With no method at hand, the kinds of message cannot come from today's.
    for (const Registry& methods : {Registry{}, built_in_methods()}) {
      CHECK(call({"export", trace, "--out", folder.path("now.jsonl")}, methods).err.empty());
      CHECK(std::ranges::equal(json_lines(folder.read("now.jsonl")), json_lines(text_of_sample(entry.path())),
                               still_says));
    }
    CHECK(call({"view", trace, "--out", folder.path("page.html")}).status == ExitStatus::success);
    ++traces;
  }
  CHECK(traces >= 2);
}

TEST_CASE("the sample of a hosts file is read, with its key files") {
  const ScratchFolder folder;
  std::filesystem::copy("tests/samples/hosts_1", folder.path(""));
  std::filesystem::permissions(folder.path("desk.key"), std::filesystem::perms::owner_read);
  std::vector<std::filesystem::path> inputs;
  const Deployment deployment = read_hosts(folder.path("hosts.yaml"), sampled_fleet(), inputs);
  CHECK(deployment.timeout_seconds == 2.5);
  REQUIRE(deployment.hosts.size() == 2);
  CHECK(deployment.hosts[0].contact.address.text() == "127.0.0.1:7400");
  CHECK(deployment.hosts[1].name == "south");
  CHECK(deployment.hosts[1].robots == std::vector{RobotId{1}, kArbiter});
  CHECK(deployment.hosts[1].contact.key == public_key_of(deployment.key.value()));
  CHECK(folder.read("north.pub").starts_with(trimmed(key_line(deployment.hosts[0].contact.key.value()))));
}

TEST_CASE("the sample of a goal journal is restored") {
  const Scenario scenario = sampled_fleet();
  GoalBook book(scenario, {std::vector(scenario.robots.size(), 0.3)}, {});
  book.restore(read_document("tests/samples/goals_1/journal.json"));
  const std::vector<NewGoal> goals = book.close();
  REQUIRE(goals.size() == 2);
  CHECK((goals[0].robot == 2 && !goals[0].goal));
  CHECK((goals[1].robot == 3 && goals[1].goal == Point{3, 0}));
}

TEST_CASE("the sample requests get their answers, and leave the sample journal") {
  const Scenario scenario = sampled_fleet();
  std::string journal;
  GoalBook book(scenario, {std::vector(scenario.robots.size(), 0.3)},
                [&](const std::string& text) { journal = text; });
  for (const Node& exchange : json_lines(text_of_sample("tests/samples/goals_1/requests.jsonl"))) {
    const std::string answer = book.answer(to_json(*exchange.find("request")));
    CAPTURE(answer);
    CHECK(still_says(parse_json(answer, {}), *exchange.find("answer")));
  }
  CHECK(still_says(parse_json(journal, {}), read_document("tests/samples/goals_1/journal.json")));
}

}  // namespace
}  // namespace fleetpact::cli
