#include <algorithm>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/web/encoder.hpp"
#include "tools/web/scenery.hpp"
#include "tools/web/trace_file.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;
using Texts = std::vector<std::string>;

struct Recorded {
  Recorded() {
    const Outcome outcome = call({"run", scenario, "--trace", trace, "--positions", folder.path("p.csv"),
                                  "--html", folder.path("t.html")});
    REQUIRE(outcome.status == ExitStatus::success);
  }

  /// What `export` writes to a file of this name.
  std::string exported(const std::string& name, const Texts& more = {}) const {
    Texts arguments{"export", trace, "--out", folder.path(name)};
    arguments.insert(arguments.end(), more.begin(), more.end());
    CHECK(call(arguments).status == ExitStatus::success);
    return folder.read(name);
  }

  ScratchFolder folder;
  std::string trace = folder.path("t.trace");
  std::string scenario = folder.write("s.yaml", R"(
map: {grid: ["...", "..."]}
method: none
robots:
  - {id: "</script><b>", start: [0, 0], goal: [2, 0]}
  - {id: b, start: [2, 1], goal: [1, 1]}
faults: [{kind: crash, target: b, until: 1}]
)");
};

TEST_CASE_METHOD(Recorded, "a trace exports to each format") {
  CHECK(exported("a.txt") == "0:(0,0),(2,1),\n1:(1,0),(2,1),\n2:(2,0),(1,1),\n");
  CHECK(exported("a.CSV") == folder.read("p.csv"));
  CHECK_THAT(exported("a.svg", {"--tick", "1"}),
             Contains("translate(1 0)") && Contains("Tick 1 of") && !Contains("<b>"));

  const std::string jsonl = exported("a", {"--format", "jsonl"});
  const std::vector<std::string_view> lines = split(jsonl, "\n");
  REQUIRE(lines.size() == 5);
  CHECK(lines[0].starts_with(R"({"type":"scenario","version":1,"scenario":{)"));
  CHECK(
      lines[2] ==
      R"({"type":"tick","tick":1,"arrived":0,"poses":[[1,0,0],[2,1,0]],"faults":[0],"crashed":["b"],"messages":[],)"
      R"("goals":[],"jobs":[]})");
  CHECK(parse_json(lines[4], {}).find("summary")->find("status")->text == "arrived");
  CHECK(read_scenario(*parse_json(lines[0], {}).find("scenario"), built_in_methods()).robots[1].name == "b");
}

TEST_CASE_METHOD(Recorded, "a trace that is cut anywhere opens up to its last whole tick") {
  const std::string whole = folder.read("t.trace");
  struct Counter final : Observer {
    void observe(const Frame& /*frame*/) override { ++frames; }
    int frames = 0;
  };
  std::vector<int> frames;
  for (std::size_t size = 0; size < whole.size(); ++size) {
    Counter counter;
    try {
      const bool has_ended = TraceFile(folder.write("cut", whole.substr(0, size))).play(counter);
      CHECK_FALSE(has_ended);
      frames.push_back(counter.frames);
    } catch (const BadInput& problem) {
      CHECK(frames.empty());
      CHECK_THAT(problem.what(), Contains("cut: "));
    }
  }
  CHECK(std::ranges::is_sorted(frames));
  CHECK(std::set(frames.begin(), frames.end()) == std::set{0, 1, 2, 3});
  CHECK_THAT(call({"export", folder.path("cut"), "--out", folder.path("c.csv")}).err, Contains("cut short"));
  CHECK(folder.read("c.csv") == folder.read("p.csv"));
}

TEST_CASE_METHOD(Recorded, "a trace with any one byte damaged is shown or refused, and nothing worse") {
  const std::string whole = folder.read("t.trace");
  const Registry methods = built_in_methods();
  std::size_t refused = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string bytes = whole;
    bytes[at] = 20;  // A whole number to msgpack, and beyond every enumeration and list here.
    ReplayEncoder encoder(methods, {}, [](const std::string& /*line*/) {});
    try {
      TraceFile(folder.write("damaged", bytes)).play(encoder);
    } catch (const BadInput&) {
      ++refused;
    }
  }
  CHECK((refused > 0 && refused < whole.size()));
}

TEST_CASE_METHOD(Recorded, "a run that is killed leaves a trace under its own name") {
  CHECK(exit_code_of(start(
            folder,
            "fleetpact run s.yaml --trace k.trace --max-ticks 2000000 --set robots.0.depart=1000000 & "
            "for _ in $(seq 600); do [ -n \"$(find . -name k.trace -size +9)\" ] && break; sleep 0.05; done; "
            "kill -9 $!; wait; fleetpact export k.trace --out k.txt 2>err")) == 0);
  CHECK_THAT(folder.read("k.txt"), Contains("\n9:(0,0),(1,1),\n"));
}

TEST_CASE_METHOD(Recorded, "the page of a trace is the page of its run") {
  CHECK(exit_code_of(start(folder, "mkdir v; cd v; fleetpact view ../t.trace 2>err")) == 0);
  CHECK(folder.read("v/t.html") == folder.read("t.html"));
  CHECK_THAT(folder.read("t.html"), !Contains("</script><b>") && !Contains("://"));
}

TEST_CASE_METHOD(Recorded, "a page stops growing at its limit, and still ends") {
  Texts kinds;
  const Registry methods = built_in_methods();
  ReplayEncoder encoder(methods, {.most_bytes = 1},
                        [&](const std::string& line) { kinds.emplace_back(split(line, " ")[1]); });
  TraceFile(trace).play(encoder);
  CHECK(kinds == Texts{"head", "end"});
}

TEST_CASE_METHOD(Recorded, "view and export name what is wrong, and write nothing") {
  call({"run", scenario, "--set", "map.resolution=2", "--set", "map.origin=[-1, -1]", "--trace",
        folder.path("plane")});
  const std::string kept = folder.write("kept.svg", "earlier");
  const std::vector<std::pair<Texts, std::string>> cases{
      {{"view", scenario}, "s.yaml: this is not a fleetpact trace"},
      {{"view", folder.path("none")}, "none: cannot read it"},
      {{"view", folder.path("")}, "Is a directory"},
      {{"view", trace, trace, trace}, "or two"},
      {{"view", trace, "--live"}, "leave out --out"},
      {{"export", trace, "--format", "json"}, "did you mean 'jsonl'?"},
      {{"export", trace, "--tick", "3"}, "ends at tick 2"},
      {{"export", trace, "--format", "csv", "--tick", "1"}, "for the format svg"},
      {{"export", folder.path("plane"), "--format", "mapf"}, "in the plane"},
      {{"export", kept}, "would overwrite the input"}};
  for (auto [arguments, message] : cases) {
    arguments.insert(arguments.end(), {"--out", kept});
    const Outcome outcome = call(arguments);
    CHECK(outcome.status == ExitStatus::bad_input);
    CHECK_THAT(outcome.err, Contains(message));
  }
  CHECK(folder.read("kept.svg") == "earlier");
}

TEST_CASE("a floor is drawn as few rectangles") {
  const Scenery scenery =
      Scenery::of({.grid = std::make_shared<const Grid>(Grid::from_rows({"..@", "..@", "@.."}))});
  CHECK(scenery.floor == "M-0.5 -0.5L1.5 -0.5L1.5 1.5L-0.5 1.5ZM0.5 1.5L2.5 1.5L2.5 2.5L0.5 2.5Z");
  CHECK(scenery.bounds == Box{{-0.5, -0.5}, {2.5, 2.5}});
}

}  // namespace
}  // namespace fleetpact::cli
