#include <catch2/catch.hpp>

#include <array>

#include "geometry/hash.hpp"
#include "protocol/methods/registry.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/moving_ai.hpp"
#include "scenarios/read_scenario.hpp"
#include "scenarios/write_scenario.hpp"
#include "tests/scratch_folder.hpp"

namespace fleetpact {
namespace {

using Catch::Contains;
using namespace std::string_literals;

constexpr const char* kSample = "tests/samples/scenario_1.yaml";
constexpr const char* kFloor = "map: {grid: ['.....', '.@.@.', '.....']}\n";
constexpr const char* kPair =
    "robots:\n- {id: a, start: [0, 0], goal: [4, 0]}\n- {id: b, start: [4, 0], goal: [0, 0]}\n";
constexpr const char* kMap = "type octile\nheight 3\nwidth 5\nmap\n.....\n.@.@.\n.....\n";
constexpr const char* kScen = "version 1\n0\tm.map\t5\t3\t0\t0\t4\t2\t6.5\n0\tm.map\t5\t3\t4\t0\t0\t1\t5.5\n";

/// The readers need only a method's description.
Registry methods() {
  const auto set_up = [](const Setting& setting) -> std::unique_ptr<Method> {
    if (setting.rounds == 1) throw BadInput("it needs two rounds");
    return nullptr;
  };
  const std::vector<OptionInfo> options{
      {.name = "depth", .help = "", .fallback = 2.0, .least = 1, .most = 9, .whole = true},
      {.name = "side", .help = "", .fallback = "left", .choices = {"left", "right"}}};
  return {{.name = "discof", .options = {}, .counters = {}, .set_up = set_up},
          {.name = "tuned", .options = options, .counters = {}, .set_up = set_up}};
}

Scenario read(const std::string& text, const std::vector<std::string>& assignments = {}) {
  Node document = parse_document(decode_text(text, "s.yaml"), {.name = "s.yaml"});
  for (const std::string& assignment : assignments) Override::parse(assignment).apply_to(document);
  return read_scenario(document, methods());
}

std::string pair_with(const std::string& more = "") { return kFloor + (kPair + more); }
std::string one_robot(const std::string& keys) { return kFloor + ("robots: [{" + keys + "}]"); }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string widened(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char letter : ascii) wide += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return wide;
}

void check_is_the_sample(const Scenario& scenario) {
  using enum Fault::Kind;
  const Setting& setting = scenario.setting;
  CHECK(setting.map.grid->rows() == std::vector<std::string>{"......", ".@@.@.", "......"});
  CHECK(std::tuple(scenario.method, scenario.max_ticks, scenario.radio_loss) ==
        std::tuple("tuned", Tick{700}, 0.05));
  CHECK(std::tuple(setting.arbiter, setting.seed, setting.tick_seconds, setting.hold_goals, setting.range,
                   setting.rounds) ==
        std::tuple(ArbiterKind::central, ~std::uint64_t{0}, 0.25, false, 3.0, 16));
  CHECK(setting.options == decltype(setting.options){{"depth", 5.0}, {"side", "right"}});
  const std::vector<Mission> robots{
      {.name = "a",
       .body = {0.4, 2, 0.5},
       .start = {{0, 0}, 1.5},
       .goals = {{5, 2}, {0, 0}, {5, 2}},
       .depart = {0}},
      {.name = "007", .body = {0.4, 1, {}}, .start = {{5, 0}}, .goals = {{0, 2}, {5, 2}}, .depart = {9}},
      {.name = "Idle \"Ä\", 北", .body = {0.4, 2, {}}, .start = {{3, 1}}, .goals = {}, .depart = {0}}};
  CHECK(scenario.robots == robots);
  const std::vector<Fault> faults{{.kind = loss, .until = Tick{50}, .probability = 0.3},
                                  {.kind = delay, .target = RobotId{0}, .probability = 0.5, .ticks = 4},
                                  {.kind = duplicate, .at = {5}, .probability = 0.1},
                                  {.kind = partition,
                                   .at = {3},
                                   .until = Tick{8},
                                   .groups = {{RobotId{0}}, {RobotId{1}, kArbiter}},
                                   .one_way = true},
                                  {.kind = mute, .target = RobotId{1}},
                                  {.kind = crash, .at = {10}, .until = Tick{12}, .target = kArbiter},
                                  {.kind = stall, .probability = 0.2, .area = Area{{0, 0}, {2.5, 2}}}};
  CHECK(scenario.faults == faults);
}

TEST_CASE("a version 1 scenario reads as it always did") {
  check_is_the_sample(load_scenario(kSample, methods()));
}

TEST_CASE("a saved scenario reads back equal") {
  Scenario scenario = load_scenario(kSample, methods());
  check_is_the_sample(read(scenario_to_yaml(scenario)));
  for (const char* name : {"null", "~", "1e3", " a: b #c ", "\\n", "*x", "[", "'", "🤖", "\u00a0\u2028"}) {
    scenario.robots[0].name = name;
    const Scenario again = read(scenario_to_yaml(scenario));
    CHECK(again.robots == scenario.robots);
    CHECK(again.faults == scenario.faults);
  }
}

TEST_CASE("the radio's timing, the sensors and the faults that go with them are read and saved") {
  using enum Fault::Kind;
  const Scenario first = read(pair_with(R"(radio: {latency: 0.05, jitter: 0.2, bitrate: 250000}
sensors: {error: 0.03}
faults:
  - {kind: loss, probability: 0.3, burst: 2.5, area: [[3, 2], [1, 0]]}
  - {kind: pause, target: b, until: 9}
)"));
  for (const Scenario& scenario : {first, read(scenario_to_yaml(first))}) {
    CHECK(scenario.radio == RadioModel{0.05, 0.2, 250'000});
    CHECK(scenario.setting.sensor_error == 0.03);
    CHECK(scenario.faults ==
          std::vector<Fault>{{.kind = loss, .probability = 0.3, .area = Area{{1, 0}, {3, 2}}, .burst = 2.5},
                             {.kind = pause, .until = Tick{9}, .target = RobotId{1}}});
  }
  using Case = std::pair<const char*, const char*>;
  for (const auto& [text, message] :
       {Case{"radio: {latency: -1}", "radio.latency: expected a number from 0"},
        Case{"radio: {jitter: 50000}", "give it in seconds"},
        Case{"radio: {bitrate: 0}", "leave it out for a radio with no limit"},
        Case{"latency: 0.1", "as radio.latency"}, Case{"sensors: {eror: 1}", "did you mean 'error'?"},
        Case{"sensor_error: 1", "as sensors.error"},
        Case{"faults: [{kind: delay, burst: 2}]", "unknown key 'burst'"},
        Case{"faults: [{kind: pause, area: [[0, 0], [1, 1]]}]", "unknown key 'area'"}}) {
    CHECK_THROWS_WITH(read(pair_with(text)), Contains(message));
  }
}

TEST_CASE("only the map and the robots are required") {
  const Scenario scenario = read(one_robot("start: [0, 0]") + "\nfaults:\noptions:\n");
  CHECK(scenario.method == "discof");
  CHECK(scenario.robots.front().name == "0");
  CHECK(scenario.setting.range == 4);
  CHECK(scenario.setting.hold_goals);
}

TEST_CASE("every example is valid") {
  for (const auto& entry : std::filesystem::directory_iterator("scenarios/examples")) {
    if (entry.path().extension() != ".yaml") continue;
    const ScenarioSource source{.file = entry.path(),
                                .fault_files = {"scenarios/examples/faults/bad_radio.yaml"}};
    CHECK(read_scenario(assemble_document(source), built_in_methods()).robots.size() > 1);
  }
}

TEST_CASE("other spellings give the same scenario") {
  const std::string clean = pair_with();
  const std::vector<std::string> spellings{
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + widened(replaced(clean, "\n", "\r\n"), false),
      "\xFE\xFF" + widened(clean, true),
      widened(clean, false),
      replaced(clean, "\n", "\r"),
      replaced(clean, "\n", "  \n\n"),
      "---\n# caf\xE9 in Latin-1\n" + clean + "Method: DisCoF\nhold_goals: Yes\n---\n",
      "map:\n  grid: |\n    .....\n    GT.OS\n    .....\n"s + kPair,
      kFloor +
          "robots:\n- &a {id: a, start: [0, 0], goal: &g [4.0, 0]}\n- {<<: *a, id: b, start: *g, goal: [0, -0]}"s,
      R"(// A comment
         {"map": {"grid": [".....", ".@.@.", "....."]}, "robots": [
          {"id": "\u0061", "start": [0, 0], "goal": [4, 0]}, {"id": "b", "start": [4, 0], "goal": [0, 0]}]})"};
  for (const std::string& text : spellings)
    CHECK(scenario_to_yaml(read(text)) == scenario_to_yaml(read(clean)));
}

TEST_CASE("a refusal names the line, the robot and the cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {one_robot("id: x, start: [1, 1]"), "s.yaml:2: robot 'x': its start [1, 1] is a blocked cell"},
      {one_robot("id: x, start: [0, 0], goals: [[9, 0], [1, 0]]"),
       "robot 'x': its goal [9, 0] is off the map"},
      {one_robot("id: x, start: [0.5, 0]"), "robot 'x': its start [0.5, 0] is between cells"},
      {one_robot("id: x, start: [1e99, 0]"), "robot 'x', start: expected a number from"},
      {one_robot("id: x, goal: [0, 0]"), "robot 'x': 'start' is missing"},
      {one_robot("start: [0, 0], goal: [1, 0], goals: []"), "both 'goal' and 'goals'"},
      {one_robot("start: [0, 0], trips: 2"), "'trips' shuttles"},
      {one_robot("start: [0, 0], speed: 0"), "speed: expected a number above 0"},
      {one_robot("start: [0, 0], route: [], goal: [4, 0]"), "cannot keep to a 'route'"},
      {one_robot(R"(id: "a\e", start: [0, 0])"), R"(robot 'a\x1b': an id has)"},
      {one_robot("start: [0, 0], id: " + std::string(65, 'x')), "1 to 64 characters"},
      {one_robot("start: [0, 0], id: caf\xE9s"), "save the file as UTF-8"},
      {pair_with("- {id: c, start: [4, 0]}"), "s.yaml:5: robot 'c': robot 'b' starts at [4, 0] too"},
      {pair_with("- {id: c, start: [2, 0], goal: [4, 0]}"), "robot 'c': robot 'a' ends at [4, 0] too"},
      {pair_with("- {id: a, start: [2, 0]}"), "robot 'a': robots.0 has this id too"},
      {pair_with("radio:\n  rnage: 3"), "s.yaml:6: radio: unknown key 'rnage'; did you mean 'range'?"},
      {pair_with("radio: {range: 1}"), "the smallest safe range on a grid is 2"},
      {pair_with("radio: {loss: 0,3}"), "decimal point"},
      {pair_with("radio: {rounds: 1}"), "s.yaml:1: it needs two rounds"},
      {pair_with("tick: 0,1"), "decimal point"},
      {pair_with("tick: .nan"), "tick: expected a number"},
      {pair_with("seed: -1"), "seed: expected a whole number"},
      {pair_with("seed: 1\nSeed: 2"), "s.yaml:6: the key 'seed' is already on line 5"},
      {pair_with("version: 2\nnovelty: 1"), "reads version 1, not 2"},
      {pair_with("method: discoff"), "'discoff' is unknown; did you mean 'discof'?"},
      {pair_with("options: {depth: 2}"), "'depth' belongs to the method tuned"},
      {pair_with("method: tuned\noptions: {depth: 2.5}"),
       "options.depth: expected a whole number from 1 to 9"},
      {pair_with("method: tuned\noptions: {side: up}"), "choose from left, right"},
      {pair_with("faults: [{kind: crash, target: c}]"), "faults.0.target: there is no robot 'c'"},
      {pair_with("faults: [{kind: crash, probability: 1}]"), "unknown key 'probability'"},
      {pair_with("faults: [{kind: loss, probability: 30}]"), "from 0 to 1"},
      {pair_with("faults: [{kind: loss, at: 5, until: 4}]"), "end before it starts"},
      {pair_with("faults: [{kind: partition, groups: [[a], [a]]}]"), "'a' is listed twice"},
      {pair_with("---\nseed: 2"), "a file holds just one"},
      {kFloor + "robots: 14"s, "s.yaml:2: robots: 14 robots do not fit on a map with 13 free cells"},
      {"map: {grid: [..., ..]}\n"s + kPair, "map.grid.1: row 1 has 2 cells"},
      {"map: {boundary: []}\n"s + kPair, "a polygon has 3 to"},
      {"map: nowhere.map\n"s + kPair, "nowhere.map: cannot read it"},
      {"{\n\"seed\": 1,\n\"seed\": 2\n}", "s.yaml:3: the key 'seed' is already on line 2"},
      {"version:\u00a01\nmap:\n  grid: []\n", "line 1 has a non-breaking space"},
      {"robots:\n\t- id: a\n\t  start: [0, 0]\n\t- id: b\n", "line 2 is indented with a tab"},
      {"```yaml\n" + pair_with("```"), "line 1 is a fence of Markdown"},
      {pair_with("loss: 0.1"), "s.yaml:5: unknown key 'loss' at the top; it belongs under 'radio'"},
      {pair_with("radius: 0.1"), "to a robot, or under 'defaults'"},
      {pair_with("depth: 2"), "as options.depth"},
      {"image: floor.pgm\nresolution: 0.05", "this is a ROS map and no scenario"},
      {kFloor, "'robots' is missing; list them"},
      {"map: [1, 2}\n", "s.yaml:1: this is not valid YAML"},
      {"\x89PNG\0\0"s, "not a text file"},
      {"\xFF\xFEx\0y"s, "broken at byte 4"}};
  for (const auto& [text, message] : cases) CHECK_THROWS_WITH(read(text), Contains(message));
  CHECK_THROWS_WITH(parse_json("[\"caf\xE9s\"]", {}), Contains("save the file as UTF-8"));
  CHECK_THROWS_WITH(parse_json("{\n\"a\": [1,,]}", {.name = "s.json"}),
                    Contains("s.json:2: this is not valid JSON"));
}

TEST_CASE("what a run can deal with is not refused") {
  CHECK(read("map: {grid: [.@.]}\nrobots: [{start: [0, 0], goal: [2, 0]}]").robots.size() == 1);
  CHECK(read(pair_with("- {id: c, start: [2, 0], goal: [4, 0]}\nhold_goals: false")).robots.size() == 3);
}

TEST_CASE("documents beyond the limits are refused") {
  std::string aliases = "a0: &a0 [1, 1]\n";
  for (int level = 1; level < 30; ++level) {
    const std::string below = "*a" + std::to_string(level - 1);
    aliases += replaced(replaced("aN: &aN [B, B, B, B]\n", "N", std::to_string(level)), "B", below);
  }
  CHECK_THROWS_WITH(read(aliases), Contains("aliases expand beyond the limit"));
  CHECK_THROWS_WITH(read("a: &a [*a]"), Contains("inside the value that it names"));
  CHECK_THROWS_WITH(read("map: " + std::string(50, '[') + std::string(50, ']')),
                    Contains("limit of 32 levels"));
  CHECK_THROWS_WITH(read("map: " + std::string(500'000, '[')), Contains("limit of 32 levels"));
  CHECK_THROWS_WITH(read(std::string(500'000, '[')), Contains("limit of 32 levels"));
  CHECK_THROWS_WITH(read_bytes("/dev/zero"), Contains("limit of 64 MiB"));
}

TEST_CASE("an override reaches any key") {
  const Scenario scenario = read(pair_with(), {"radio.range=6", "robots.0.goal=[2, 2]", "robots[1].depart=3",
                                               "faults.0={kind: mute, target: b}", "faults.0.until=7"});
  CHECK(scenario.setting.range == 6);
  CHECK(scenario.robots[0].goals == std::vector<Point>{{2, 2}});
  CHECK(scenario.robots[1].depart == Tick{3});
  CHECK(scenario.faults ==
        std::vector<Fault>{{.kind = Fault::Kind::mute, .until = Tick{7}, .target = RobotId{1}}});
  CHECK(read(pair_with(), {"robots=5"}).robots.size() == 5);
  CHECK(read(pair_with("method: tuned\noptions: {depth: 2}"), {"method=discof"}).setting.options.empty());

  const std::vector<std::pair<std::string, std::string>> refused{
      {"radio.range", "write KEY=VALUE"},
      {"seed=", "the value is missing"},
      {"=1", "it needs a key"},
      {"raido.range=3", "--set raido.range: unknown key 'raido'"},
      {"robots.3.goal=[1, 0]", "no place in a list of 2"},
      {"robots.0.id.x=1", "is a single value"},
      {"options.depth=2", "belongs to the method tuned"}};
  for (const auto& [assignment, message] : refused)
    CHECK_THROWS_WITH(read(pair_with(), {assignment}), Contains(message));
}

TEST_CASE("a scenario finds its files beside itself, and a fault file adds to its faults") {
  const ScratchFolder folder;
  const std::string map = folder.write("maps/m.map", kMap);
  const std::string scen = folder.write("m.scen", kScen);
  const ScenarioSource source{
      .file = folder.write("s.yaml",
                           "map: maps\\m.map\nscen: m.scen\ndefaults: {trips: 2}\nfaults: [{kind: stall}]"),
      .fault_files = {folder.write("f.yaml", "- {kind: crash, target: 1}")}};
  const Node document = assemble_document(source);
  const Scenario scenario = read_scenario(document, methods());
  CHECK(scenario.robots.at(1).goals == std::vector<Point>{{0, 1}, {4, 0}});
  CHECK(scenario.faults.at(1).target == RobotId{1});
  CHECK(input_files(source, document) ==
        std::vector<std::filesystem::path>{source.fault_files[0], source.file, map, scen});
}

TEST_CASE("Moving AI files read the same however they were saved") {
  const Grid grid = parse_moving_ai_map(kMap, "m.map");
  CHECK(grid.rows() == std::vector<std::string>{".....", ".@.@.", "....."});
  for (const std::string& text :
       {"\nWidth: 5\nHEIGHT\t3\nMap\n.....\ngt.WS\n....."s, replaced(kMap, "\n", " \n\n")}) {
    CHECK(parse_moving_ai_map(text, "m.map").rows() == grid.rows());
  }
  const std::vector<std::pair<std::string, std::string>> edits{{"\t", "  "},
                                                               {"\t", ";"},
                                                               {"\t", ","},
                                                               {".5", ",5"},
                                                               {"\t5.5", ""},
                                                               {"version 1\n", ""},
                                                               {"version 1", "Version 1.0\t\t"},
                                                               {"m.map", "C:\\my maps\\m.map"},
                                                               {"\tm.map\t", " my maps/m.map "}};
  for (const auto& [from, to] : edits) {
    const std::vector<ScenRow> rows = parse_moving_ai_scen(replaced(kScen, from, to), "m.scen", grid, {});
    CHECK(std::pair(rows.at(1).start, rows.at(1).goal) == std::pair(Cell{4, 0}, Cell{0, 1}));
  }
  CHECK(parse_moving_ai_scen(kScen, "m.scen", grid, 1).size() == 1);
}

TEST_CASE("a broken Moving AI file is refused at its line") {
  const std::vector<std::array<std::string, 3>> map_edits{
      {"height 3", "height 4", "m.map:7: the map ends after 3 of its 4 rows"},
      {"height 3", "height 2", "m.map:7: the map goes on"},
      {"height 3", "height 2000000000", "m.map:2: the height must be"},
      {"width 5\n", "", "must come before 'map'"},
      {".@.@.", ".#.#.", "m.map:6: row 1 has '#' in column 1"},
      {".@.@.", ".@.@", "m.map:6: row 1 has 4 cells"}};
  for (const auto& [from, to, message] : map_edits)
    CHECK_THROWS_WITH(parse_moving_ai_map(replaced(kMap, from, to), "m.map"), Contains(message));

  const Grid grid = parse_moving_ai_map(kMap, "m.map");
  const std::vector<std::array<std::string, 3>> scen_edits{
      {"\t5\t3", "\t50\t30", "m.scen:2: this row is for a map of 50 by 30"},
      {"\t4\t0\t0", "\tx\t0\t0", "m.scen:3: the start x must be a whole number"},
      {"\t1\t5.5", "", "m.scen:3: expected a row"},
      {"version 1", "version 2", "only version 1"},
      {"", "", "ends after 2 rows, too few for 3"}};
  for (const auto& [from, to, message] : scen_edits) {
    CHECK_THROWS_WITH(
        parse_moving_ai_scen(from.empty() ? kScen : replaced(kScen, from, to), "m.scen", grid, 3),
        Contains(message));
  }
}

TEST_CASE("a damaged file is read or refused, and nothing worse") {
  Random random(1);
  const auto damaged = [&](std::string text) {
    constexpr std::string_view kMarks = "[]{},:&*!|>-?#'\"\\\t\n 0.9e@\xFF";
    for (int edits = 1 + random.below(3); edits > 0 && !text.empty(); --edits) {
      text.replace(random.below(text.size()), random.below(4), random.below(3),
                   kMarks[random.below(kMarks.size())]);
    }
    return text;
  };
  const std::string yaml = read_text(kSample);
  const std::string json = to_json(read_document(kSample));
  const std::vector<std::function<void()>> readers{
      [&] { read(damaged(yaml)); }, [&] { read(damaged(json)); },
      [&] { parse_moving_ai_map(damaged(kMap), "m.map"); },
      [&] { parse_moving_ai_scen(damaged(kScen), "m.scen", parse_moving_ai_map(kMap, "m.map"), {}); }};
  constexpr int kTries = 1000;
  for (const auto& reader : readers) {
    int refused = 0;
    for (int attempt = 0; attempt < kTries; ++attempt) {
      try {
        reader();
      } catch (const BadInput&) {
        ++refused;
      }
    }
    CHECK((refused > 0 && refused < kTries));
  }
}

}  // namespace
}  // namespace fleetpact
