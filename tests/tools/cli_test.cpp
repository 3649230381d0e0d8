#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <catch2/catch.hpp>

#include <algorithm>
#include <csignal>
#include <thread>

#include "runtime/record/trace.hpp"
#include "scenarios/document/json.hpp"
#include "tests/scratch_folder.hpp"
#include "tests/tools/program.hpp"
#include "tools/cli/progress_line.hpp"
#include "tools/output/csv.hpp"
#include "tools/output/descriptor.hpp"
#include "tools/output/markup.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact::cli {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Names = std::set<std::string>;

constexpr const char* kTwoLanes = R"(
map: {grid: ["...", "..."]}
method: none
robots:
  - {id: "=a", start: [0, 0], goal: [2, 0]}
  - {id: 'b, "c"', start: [2, 1, 0.5], goal: [1, 1]}
)";
constexpr const char* kLanesCsv = R"(tick,robot,x,y,theta
0,'=a,0,0,0
0,"b, ""c""",2,1,0.5
1,'=a,1,0,0
1,"b, ""c""",1,1,0.5
2,'=a,2,0,0
2,"b, ""c""",1,1,0.5
)";

struct Lanes {
  ScratchFolder folder;
  std::string scenario = folder.write("s.yaml", kTwoLanes);
};

TEST_CASE_METHOD(Lanes, "run writes the poses, a trace and a summary") {
  const Outcome outcome = call({"run", "--set", "seed=3", scenario, "--json", "--positions",
                                folder.path("p.csv"), "--trace", folder.path("t")});
  CHECK(outcome.status == ExitStatus::success);
  CHECK(outcome.err.empty());
  CHECK_THAT(outcome.out,
             Contains(R"({"status":"arrived","interrupted":false,"robots":2,"arrived":2,"ticks":2,)"
                      R"("collisions":0,"sum_of_costs":3,"lower_bound":3,"makespan":2,"pending":[],)"));
  CHECK(parse_json(outcome.out, {}).find("digest")->text.size() == 16);
  CHECK(folder.read("p.csv") == kLanesCsv);
  std::istringstream trace(folder.read("t"));
  CHECK(TraceReader(trace).scenario().setting.seed == 3);
  CHECK(folder.names() == Names{"s.yaml", "p.csv", "t"});
}

TEST_CASE_METHOD(Lanes, "the exit status and the first line tell how a run ended") {
  const std::vector<std::tuple<std::string, ExitStatus, std::string>> cases{
      {"seed=1", ExitStatus::success, "2 of 2 robots arrived in 2 ticks"},
      {"max_ticks=1", ExitStatus::not_all_arrived, "Out of time: 1 of 2"},
      {"map.grid=[.@., '@..']", ExitStatus::not_all_arrived, "Unsolvable"},
      {"robots.1={start: [2, 0], goal: [0, 0]}", ExitStatus::collision, "Collision"}};
  for (const auto& [assignment, status, opening] : cases) {
    const Outcome outcome = call({"run", scenario, "--set", assignment});
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.out, Catch::StartsWith(opening));
  }
}

TEST_CASE_METHOD(Lanes, "check tells what it read, with the flags applied") {
  const Outcome outcome =
      call({"check", scenario, "--arbiter", "central", "--seed", "8", "--seed", "9", "--faults",
            folder.write("f.json", R"([{"kind": "stall"}])"), "--set", "map.grid=[.@., '@..']"});
  CHECK(outcome.status == ExitStatus::success);
  CHECK(outcome.out == "Valid: 2 robots on a grid of 3 by 2, none, central arbiter, seed 9, 1 fault.\n");
  CHECK_THAT(outcome.err, Contains("walls cut 1 robot off from a goal, starting with '=a'"));
  CHECK_THAT(
      call({"check", "--map", "scenarios/examples/warehouse.map", "--robots", "30", "--method", "none"}).out,
      Contains("30 robots"));
}

TEST_CASE("help has examples, and the version is told") {
  for (const char* command : {"run", "check", "compare", "chaos", "view", "export", "partition", "schema"}) {
    CHECK_THAT(call({command, "--help"}).out, Contains("Examples:\n  fleetpact " + std::string(command)));
    CHECK(call({"help", command}).out == call({command, "--help"}).out);
  }
  CHECK_THAT(call({"--version"}).out, Catch::Matches(R"(fleetpact \d+\.\d+\.\d+\n)"));
  CHECK(call({}).status == ExitStatus::bad_input);
}

TEST_CASE_METHOD(Lanes, "bad usage is named, and touches no file") {
  const std::string kept = folder.write("kept.csv", "earlier");
  fs::create_symlink("s.yaml", folder.path("link"));
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{}, "name a scenario file"},
      {{"floor.map"}, "use --map"},
      {{scenario, "--sed", "1"}, "did you mean '--seed'?"},
      {{scenario, "more.yaml"}, "one argument too many"},
      {{scenario, "--seed", "x"}, "--seed: expected a number"},
      {{scenario, "--set", "radio.loss=x"}, "--set radio.loss: expected a number"},
      {{scenario, "--loss=0"}, "'--loss' is unknown to run; see --help"},
      {{scenario, "--html", "--json"}, "--html: it needs a value before '--json'"},
      {{scenario, "--faults", "--json"}, "--faults: it needs a value before '--json'"},
      {{scenario, "--html", folder.path(std::string(300, 'x'))}, "File name too long"},
      {{scenario, "--seed", ""}, "the value is empty"},
      {{scenario, "--threads", "0"}, "--threads"},
      {{scenario, "--set", "radio.range=1"}, "--set radio.range"},
      {{scenario, "--trace", scenario}, "would overwrite the input"},
      {{scenario, "--trace", folder.path("link")}, "would overwrite the input"},
      {{scenario, "--trace", folder.path("./kept.csv")}, "two outputs"},
      {{scenario, "--trace", folder.path("")}, "Is a directory"},
      {{scenario, "--trace", folder.path("none/t")}, "none/t: cannot write it"},
      {{scenario, "--trace", "-", "--json"}, "--json needs the standard output"}};
  for (const auto& [more, message] : cases) {
    std::vector<std::string> arguments{"run", "--positions", kept};
    arguments.insert(arguments.end(), more.begin(), more.end());
    const Outcome outcome = call(arguments);
    CHECK(outcome.status == ExitStatus::bad_input);
    CHECK_THAT(outcome.err, Contains(message));
    CHECK(outcome.out.empty());
  }
  CHECK_THAT(call({"rnu"}).err, Contains("'rnu' is unknown"));
  CHECK_THAT(call({"--json", "run", scenario}).err, Contains("write `run` first"));
  CHECK(folder.read("kept.csv") == "earlier");
  CHECK(folder.read("s.yaml") == kTwoLanes);
  CHECK(folder.names() == Names{"s.yaml", "kept.csv", "link"});
}

TEST_CASE_METHOD(Lanes, "an output keeps its link and its permissions") {
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder.write("real.csv", "earlier"), private_file);
  fs::create_symlink("real.csv", folder.path("link"));
  fs::create_symlink("new.trace", folder.path("dangling"));
  CHECK(call({"run", scenario, "--positions", folder.path("link"), "--trace", folder.path("dangling")})
            .status == ExitStatus::success);
  CHECK(folder.read("real.csv") == kLanesCsv);
  CHECK(fs::status(folder.path("real.csv")).permissions() == private_file);
  CHECK(fs::is_symlink(folder.path("link")));
  CHECK(fs::is_regular_file(folder.path("new.trace")));
}

TEST_CASE_METHOD(Lanes, "an output may be a pipe or an open file") {
  for (const char* script :
       {"fleetpact run s.yaml --positions /dev/stdout >>got 2>err",
        "fleetpact run s.yaml --positions - 2>err | cat >>got",
        "fleetpact run s.yaml --positions /dev/fd/3 3>>got >err",
        "mkfifo pipe; fleetpact run s.yaml --positions pipe >err & timeout 60 cat pipe >>got; wait"}) {
    folder.write("got", "before\n");
    CHECK(exit_code_of(start(folder, script)) == 0);
    CHECK(folder.read("got") == std::string("before\n") + kLanesCsv);
    CHECK_THAT(folder.read("err"), Contains("2 of 2 robots arrived"));
  }
}

TEST_CASE_METHOD(Lanes, "a full disk is exit 4, and the earlier file stays") {
  folder.write("p.csv", "earlier");
  // A limit on the size of files stands in for the disk. The longer run fails before its end.
  for (const std::string trips : {"201", "50001"}) {
    CHECK(exit_code_of(start(
              folder,
              "ulimit -f 1; fleetpact run s.yaml --positions p.csv --max-ticks 999999 --set robots.0.trips=" +
                  trips + " 2>err")) == 4);
    CHECK_THAT(folder.read("err"), Contains("p.csv: cannot write it"));
    CHECK(folder.read("p.csv") == "earlier");
    CHECK(folder.names() == Names{"s.yaml", "p.csv", "err"});
  }
}

TEST_CASE_METHOD(Lanes, "Ctrl-C stops a run and leaves whole files") {
  const int signal = GENERATE(SIGINT, SIGTERM);
  const pid_t child = start(folder,
                            "fleetpact run s.yaml --json --positions p.csv --trace t --max-ticks 2000000 "
                            "--set robots.0.trips=1000001 >out");
  for (int waits = 0; waits < 6000 && folder.read("t").empty(); ++waits) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  kill(child, signal);
  REQUIRE(exit_code_of(child) == 1);

  const Node summary = parse_json(folder.read("out"), {});
  CHECK(summary.find("interrupted")->text == "true");
  const long frames = std::stol(summary.find("ticks")->text) + 1;
  CHECK(std::ranges::count(folder.read("p.csv"), '\n') == 1 + (2 * frames));
  std::istringstream bytes(folder.read("t"));
  TraceReader trace(bytes);
  long traced = 0;
  while (trace.next()) ++traced;
  CHECK(traced == frames);
  CHECK(trace.summary().has_value());
  CHECK(folder.names() == Names{"s.yaml", "p.csv", "t", "out"});
}

TEST_CASE_METHOD(Lanes, "a command that is killed leaves no draft behind") {
  if (!Descriptor(open(folder.path("").c_str(), O_WRONLY | O_TMPFILE, 0600)).is_open()) return;
  folder.write("p.csv", "earlier");
  // Each opens its output first, and then waits for the other end of the pipe.
  for (const std::string command :
       {"run s.yaml --positions p.csv --trace pipe --max-ticks 2000000 --set robots.0.trips=1000001 & exec "
        "3<pipe",
        "export pipe --out p.csv & exec 3>pipe", "view pipe --out p.csv & exec 3>pipe"}) {
    CHECK(exit_code_of(start(folder, "mkfifo pipe; fleetpact " + command + "; kill -9 $!; wait; rm pipe")) ==
          0);
    CHECK(folder.read("p.csv") == "earlier");
    CHECK(folder.names() == Names{"s.yaml", "p.csv"});
  }
}

TEST_CASE_METHOD(Lanes, "nothing that is printed to a closed stream ends up in a file") {
  for (const std::string closed : {">out 2>&-", ">&- 2>out", "<&- >&- 2>&-"}) {
    exit_code_of(start(folder, "rm -f p.csv; fleetpact run s.yaml --spawn 2 --positions p.csv " + closed));
    CHECK(folder.read("p.csv") == kLanesCsv);
  }
}

TEST_CASE_METHOD(Lanes, "a scenario from a stream finds its files from the current folder") {
  folder.write("m.map", "height 3\nwidth 3\nmap\n...\n...\n...\n");
  folder.write("t.yaml", "map: m.map\nrobots: 1");
  for (const char* script : {"cat t.yaml | fleetpact check - >out", "fleetpact run /dev/stdin <t.yaml >out",
                             "fleetpact partition /dev/fd/3 3<t.yaml >out"}) {
    CHECK(exit_code_of(start(folder, script)) == 0);
  }
  CHECK(exit_code_of(start(folder, "fleetpact run - --positions t.yaml <t.yaml 2>out")) == 2);
}

TEST_CASE("a full disk is a failure, and any other reason not to write is bad input") {
  for (const int cause : {ENOSPC, EDQUOT}) CHECK_THROWS_AS(refuse_to_write("f", cause), std::system_error);
  for (const int cause : {EROFS, EACCES, ENOTDIR}) CHECK_THROWS_AS(refuse_to_write("f", cause), BadInput);
}

TEST_CASE("markup holds only what XML can") {
  CHECK(escape_markup("a\x01\uFFFE\uFFFF\uFFFD<") == "a???\uFFFD&#60;");
  CHECK(escape_markup("caf\xE9") == "caf?");
}

TEST_CASE("a cell is never a formula") {
  for (const std::string text : {"=1+1", "+1", "-1", "@x", " =1", "'x"}) CHECK(csv_cell(text) == "'" + text);
  CHECK(csv_cell("a;=1") == "\"a;=1\"");
  CHECK(csv_cell("=\"x\"") == R"("'=""x""")");
  CHECK(csv_cell("a-1") == "a-1");
}

TEST_CASE("progress is for terminals only, and wipes itself") {
  const Registry methods;
  std::ostringstream screen;
  const Context terminal{methods, screen, screen, true};
  const Context file{methods, screen, screen, false};
  {
    const ProgressLine silent(file);
    ProgressLine line(terminal);
    while (!line.is_due()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    CHECK_FALSE(silent.is_due());
    line.show(1, 4, "going");
  }
  CHECK(screen.str() == "\r[######..................] going\x1b[K\r\x1b[K");
}

TEST_CASE("a summary names the first few robots that did not arrive") {
  Scenario scenario;
  scenario.setting.map.grid = std::make_shared<const Grid>(Grid::from_rows({"."}));
  Summary summary;
  summary.sum_of_costs = 1'002'003;
  summary.pending.assign(12, {"r", "it waits"});
  CHECK_THAT(describe(summary, scenario), Contains("1,002,003") && Contains("  r: it waits\n  and 2 more"));
}

}  // namespace
}  // namespace fleetpact::cli
