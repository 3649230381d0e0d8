// `fleetpact map`, and a lane site on its way through the other commands.
#include "scenarios/document/field.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

constexpr const char* kPlant = "tests/scenarios/samples/lanes/plant.xml";
constexpr const char* kPrintShop = "scenarios/examples/print_shop.yaml";

double figure_in(const Outcome& outcome, std::string_view key) {
  const Node summary = parse_json(outcome.out, {});
  return Field(summary, "").require(key).number(0, 1e9);
}

TEST_CASE("map prints a site as JSON that is itself a map, and warns beside it") {
  const ScratchFolder folder;
  const Outcome printed = call({"map", kPlant, "--json"});
  CHECK_THAT(printed.out, Contains(R"("from":"S","to":"Q & R","speed":0.25,"points":[[4,-3],[4,0]])"));
  CHECK_THAT(printed.err, Contains("warning: map: not used:"));
  CHECK(call({"map", folder.write("site.json", printed.out), "--json"}).out == printed.out);
}

TEST_CASE("map draws a site with its names as text, and overwrites no input") {
  const ScratchFolder folder;
  CHECK_THAT(call({"map", kPlant, "--out", folder.path("site.svg")}).out, Contains("3 nodes and 3 lanes"));
  CHECK_THAT(folder.read("site.svg"),
             Contains("&#60;Socket&#62;") && Contains("Stairs") && !Contains("<Socket>"));
  std::filesystem::copy(kPlant, folder.path("plant.xml"));
  CHECK(call({"map", folder.path("plant.xml"), "--out", folder.path("plant.xml")}).status ==
        ExitStatus::bad_input);
}

TEST_CASE("a part of a file is chosen by a flag of map, or by --set beside --map") {
  const std::string file = "tests/scenarios/samples/lanes/layout.json";
  CHECK(call({"map", file}).status == ExitStatus::bad_input);
  CHECK(call({"map", file, "--vehicle-type", "tug"}).status == ExitStatus::success);
  CHECK(
      call({"run", "--set", "map.vehicle_type=tug", "--map", file, "--robots", "1", "--method", "precedence"})
          .status == ExitStatus::success);
}

TEST_CASE("jobs are done on lanes, and the trace keeps the site") {
  const std::string arbiter = GENERATE("local", "central", "hybrid");
  const ScratchFolder folder;
  const Outcome outcome =
      call({"run", kPrintShop, "--set", "duration=null", "--set", "jobs.count=6", "--set", "jobs.rate=1000",
            "--arbiter", arbiter, "--json", "--trace", folder.path("t")});
  CHECK(outcome.status == ExitStatus::success);
  CHECK(figure_in(outcome, "jobs_done") == 6);
  CHECK(figure_in(outcome, "breaches") == 0);
  call({"export", folder.path("t"), "--out", folder.path("run.svg")});
  CHECK_THAT(folder.read("run.svg"), Contains("Loading door"));
}

TEST_CASE("a live goal on lanes is a station, a node or a node's position") {
  const Scenario scenario = load_scenario(kPrintShop, built_in_methods());
  GoalBook book(scenario, {std::vector(scenario.robots.size(), 0.4)}, {});
  const auto post = [&](const std::string& robot, const std::string& goal) {
    return book.answer(R"({"version": 1, "revision": 0, "robot": ")" + robot + R"(", "goal": )" + goal + "}");
  };
  CHECK_THAT(post("a", R"("Dispatch")"), Contains(R"("goal":[25,5])"));
  CHECK_THAT(post("b", R"("Door")"), Contains("holds a goal there"));
  CHECK_THAT(post("b", "[3, 0]"), Contains("not on a node"));
  CHECK_THAT(post("b", R"("W1")"), Contains(R"("goal":[0,2])"));
  CHECK_THAT(post("c", "[10.02, 0]"), Contains(R"("goal":[10,0])"));
}

TEST_CASE("random goals on lanes give the same run on hosts") {
  const ScratchFolder folder;
  const std::string run =
      "fleetpact run --map " + std::filesystem::absolute("scenarios/examples/maps/print_shop.xml").string() +
      " --robots 4 --method precedence --set duration=600 --set defaults.goals=random --json";
  REQUIRE(exit_code_of(start(folder, run + " > one")) == 0);
  REQUIRE(exit_code_of(start(folder, run + " --spawn 2 > two")) == 0);
  const Node one = parse_json(folder.read("one"), {});
  CHECK(one.find("digest")->text == parse_json(folder.read("two"), {}).find("digest")->text);
  CHECK(Field(one, "").require("goals_reached").whole(0, 100) >= 3);
}

}  // namespace
}  // namespace fleetpact::cli
