#include "scenarios/document/json.hpp"
#include "tests/tools/program.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

constexpr const char* kCorridor = R"(
map: {boundary: [[0, 0], [6, 0], [6, 1], [0, 1]]}
robots: [{id: a, start: [1, 0.5], goal: [5, 0.5]}]
)";

TEST_CASE("partition draws the example's regions and reports its cap") {
  const ScratchFolder folder;
  const Outcome outcome =
      call({"partition", "scenarios/examples/stockroom.yaml", "--out", folder.path("p.svg")});
  CHECK(outcome.status == ExitStatus::success);
  CHECK_THAT(outcome.out,
             Contains("The density cap is") && Contains("single-lane") && Contains("in 3 regions"));
  CHECK_THAT(folder.read("p.svg"), Contains("<title>reversible-lane</title>") && Catch::EndsWith("</svg>\n"));
}

TEST_CASE("partition writes version 1 of its JSON") {
  const ScratchFolder folder;
  const Outcome outcome = call({"partition", folder.write("s.yaml", kCorridor), "--json"});
  CHECK(outcome.out == to_json(read_document("tests/samples/partition_1.json")) + '\n');
}

TEST_CASE("partition refuses what it cannot do, and writes nothing") {
  const ScratchFolder folder;
  const std::string map = folder.write("m.map", "type octile\nheight 1\nwidth 4\nmap\n....\n");
  const std::string crowded =
      folder.write("s.yaml", "map: m.map\nrobots: [{id: a, start: [0, 0]}, {start: [2, 0]}]");
  using Case = std::pair<std::vector<std::string>, std::string>;
  for (auto [arguments, reason] : {Case{{crowded}, "'a' at (0, 0), but its density cap is 1"},
                                   Case{{"--map", map, "--radius", "0.6"}, "no place on the floor has room"},
                                   Case{{"--map", map, "--radius", "-1"}, "--radius"},
                                   Case{{crowded, "--radius", "0.2"}, "--radius goes with --map"},
                                   Case{{}, "name a scenario file or give --map"}}) {
    arguments.insert(arguments.begin(), {"partition", "--out", folder.path("p.svg")});
    const Outcome outcome = call(arguments);
    CHECK(outcome.status == ExitStatus::bad_input);
    CHECK_THAT(outcome.err, Contains(reason));
  }
  CHECK(folder.names().size() == 2);
}

}  // namespace
}  // namespace fleetpact::cli
