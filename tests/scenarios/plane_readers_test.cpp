#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "geometry/plane/planner.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/image.hpp"
#include "scenarios/maps/ros_map.hpp"
#include "scenarios/read_scenario.hpp"
#include "scenarios/write_scenario.hpp"
#include "tests/scratch_folder.hpp"

namespace fleetpact {
namespace {

using Catch::Contains;
using namespace std::string_literals;
using Rows = std::vector<std::string>;

constexpr const char* kPng = "tests/scenarios/samples/three_by_two.png";
constexpr const char* kText = "P2\n# a comment\n3 2\n255\n255 0 205\n250 255 100\n";
constexpr const char* kRoom =
    "map: {boundary: [[0,0],[10,0],[10,6],[0,6],[0,0]], obstacles: [[[4,2],[6,2],[6,4],[4,4]]]}\n";

Scenario read_plane(const std::string& text) {
  const Registry methods{{.name = "discof",
                          .options = {},
                          .counters = {},
                          .set_up = [](const Setting&) { return std::unique_ptr<Method>(); }},
                         {.name = "planar",
                          .options = {},
                          .counters = {},
                          .set_up = [](const Setting&) { return std::unique_ptr<Method>(); },
                          .habitat = Habitat::plane}};
  const std::string whole = text.find("method") == std::string::npos ? text + "\nmethod: planar" : text;
  return read_scenario(parse_document(whole, {.name = "s.yaml"}), methods);
}

std::string in_the_room(const std::string& robots) { return kRoom + ("robots: [" + robots + "]"); }

Raster ros_map(const std::string& image, const std::string& keys = "") {
  const ScratchFolder folder;
  folder.write("maps/floor.img", image);
  return read_ros_map(folder.write(
      "maps/floor.yaml",
      "image: floor.img\nresolution: 0.5\norigin: [1, 2, 1.5707963267948966]\nfree_thresh: 0.196\n"
      "occupied_thresh: 0.65\n" +
          keys));
}

std::string in_colour(std::string_view shades) {
  std::string bytes;
  for (const char shade : shades) bytes.append(3, shade);
  return bytes;
}

/// The picture of kText.
std::string bmp(bool is_top_down) {
  std::string bytes = "BM";
  for (const int word : {78, 0, 54, 40, 3, is_top_down ? -2 : 2, 1 + (24 << 16), 0, 24, 0, 0, 0, 0}) {
    for (const int shift : {0, 8, 16, 24}) bytes += static_cast<char>(word >> shift);
  }
  const std::string top = in_colour("\xFF\x00\xCD\x00"s);
  const std::string bottom = in_colour("\xFA\xFF\x64\x00"s);
  return bytes + (is_top_down ? top + bottom : bottom + top);
}

TEST_CASE("every kind of image gives the same ROS map") {
  const std::string binary = "\xFF\x00\xCD\xFA\xFF\x64"s;
  for (const std::string& image :
       {std::string(kText), "\xEF\xBB\xBFP2 3 2 1000 1000 0 803 980 1000 400"s, "P5\n3 2\n255\n" + binary,
        "P5\r\n#c\r\n3 2\r\n255\r\n" + binary, "P5 3 2 10\n\x0A\x00\x08\x09\x0A\x04"s,
        "P5 3 2 65535\n\xFF\xFF\x00\x00\x00\xFF\xFF\x00\xFF\xFF\x64\x64"s, read_bytes(kPng),
        "P5\r\n3 2\r\n255\r\n" + binary + "\r\n", "P5\r\n3 2\r\n10\r\n\r\n\x00\x08\x09\r\n\x04"s,
        "P3 3 2 9 9 9 9 0 0 0 9 9 0 9 8 9 9 9 9 1 2 3"s, "P6 3 2 255\n" + in_colour(binary), bmp(false),
        bmp(true)}) {
    CAPTURE(image);
    CHECK(ros_map(image).cells->rows() == Rows{"..@", ".@@"});
  }
}

TEST_CASE("a text PGM may be saved as UTF-16") {
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string(kText)) wide += {letter, '\0'};
  CHECK(ros_map(wide).cells->rows() == Rows{"..@", ".@@"});
}

TEST_CASE("a ROS map's negate, mode and yaw are obeyed") {
  CHECK(ros_map(kText, "negate: 1").cells->rows() == Rows{"@@@", "@.@"});
  CHECK(ros_map(kText, "negate: false\nmode: Scale").cells->rows() == Rows{"..@", ".@@"});
  CHECK(ros_map("P2 4 1 255 0 19 20 255", "mode: raw").cells->rows() == Rows{"..@@"});
  const FloorPlan floor(ros_map(kText));
  CHECK(floor.is_free({0.75, 2.75}));
  CHECK(floor.is_free({0.25, 2.25}));
  CHECK_FALSE(floor.is_free({0.25, 2.75}));
  CHECK_FALSE(floor.is_free({1.25, 2.25}));
}

TEST_CASE("what is assumed of a ROS map is said, and the map is read") {
  const auto [keys, warning] = GENERATE(table<std::string, std::string>({
      {"image: m.pgm", "no 'free_thresh', so 0.196 is assumed"},
      {"image: /home/robot/m.pgm\nfree_thresh: 0.196", "the one of that name beside the map"},
      {"image: 'C:\\maps\\m.pgm'\nfree_thresh: 0.196", "the one of that name beside the map"},
      {"image: m.pgm\nfree_thresh: 0.196\nnegat: 1", "'negate'"},
      {"image: m.pgm\nfree_thresh: 0.25", "free_thresh: 0.25 the grey of unknown space counts as floor"},
  }));
  const ScratchFolder folder;
  folder.write("m.pgm", kText);
  std::vector<std::string> warnings;
  const Raster raster =
      read_ros_map(folder.write("m.yaml", keys + "\nresolution: 1\norigin: [0, 0, 0]"), &warnings);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Contains(warning));
  CHECK((raster.surveyed ? raster.surveyed : raster.cells)->rows() == Rows{"..@", ".@@"});
}

TEST_CASE("no robot is drawn in unknown space, even where that counts as floor") {
  std::string image = "P5 20 10 255\n";
  for (int row = 0; row < 10; ++row) image += std::string(8, '\xFE') + std::string(12, '\xCD');
  const ScratchFolder folder;
  folder.write("m.pgm", image);
  const std::string map =
      folder.write("m.yaml", "image: m.pgm\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.25");
  for (const Mission& robot : read_plane("robots: 8\nmap: " + map).robots)
    CHECK(std::max(robot.start.position.x, robot.goals.at(0).x) < 8);
}

TEST_CASE("a yaw that is not a number is refused with its remedy") {
  const ScratchFolder folder;
  CHECK_THROWS_WITH(read_ros_map(folder.write("m.yaml", "image: m.pgm\nresolution: 1\norigin: [0, 0, -nan]")),
                    Contains("make it 0"));
}

TEST_CASE("a bad ROS map is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> images{
      {"GIF89a", "floor.img: it is no PGM, PPM, PNG, BMP or JPEG"},
      {"P5 3 2 255\nabc", "cut short of its 3 by 2 pixels"},
      {"P5 2000000000 2000000000 255\n", "beyond the limit"},
      {"P2 0 2 255", "its width should be a whole number from 1"},
      {"P2 2 1 255 7 256", "a pixel should be a whole number from 0 to 255, not '256'"},
      {bmp(false).substr(0, 60), "this BMP is cut short"},
      {"\xFF\xD8\xFF\xE0", "this JPEG is damaged"},
      {read_bytes(kPng).substr(0, 50), "this PNG is damaged"}};
  for (const auto& [image, message] : images) CHECK_THROWS_WITH(ros_map(image), Contains(message));
  CHECK_THROWS_WITH(ros_map(kText, "mode: trinery"), Contains("trinary"));
  CHECK_THROWS_WITH(ros_map(kText, "negate: 2"), Contains("floor.yaml:6: negate"));
}

TEST_CASE("a damaged image is read or refused, and nothing worse") {
  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string bytes = trial % 2 == 0 ? read_bytes(kPng) : kText;
    bytes[random.below(bytes.size())] = static_cast<char>(random.next());
    if (trial % 5 == 0) bytes.resize(random.below(bytes.size()));
    try {
      const Image image = parse_image(bytes, "image");
      REQUIRE(std::ssize(image.shades) == std::int64_t{image.width} * image.height);
    } catch (const BadInput&) {
      ++refused;
    }
  }
  CHECK(refused > 500);
}

TEST_CASE("what cannot be run in the plane is refused, with the robot and the remedy") {
  const std::string cart = "footprint: [[-0.2,-0.2],[1.5,-0.2],[1.5,0.2],[-0.2,0.2]]";
  const std::vector<std::pair<std::string, std::string>> cases{
      {in_the_room("{id: a, start: [1, 1]}, {id: b, start: [1.5, 1]}"),
       "s.yaml:2: robot 'b': at its start it overlaps robot 'a' by 0.1 m; move one of them"},
      {in_the_room("{id: a, start: [1, 1], goal: [8, 1]}, {id: b, start: [2, 1], goal: [8, 1.5]}"),
       "overlaps robot 'a' by 0.1 m; move one goal, or set hold_goals: false"},
      {in_the_room("{id: a, start: [3.8, 3]}"),
       "its start [3.8, 3] puts its body 0.1 m into the wall at [4, 3]"},
      {in_the_room("{id: a, start: [3, 3], " + cart + "}"), "into the wall"},
      {in_the_room("{id: a, start: [1, 1], goal: [4.5, 3]}"), "its goal [4.5, 3] is not in free space"},
      {in_the_room("{id: a, start: [1, 1], goal: [11, 3]}"), "is off the map"},
      {in_the_room("{id: a, start: [1, 3], route: [[2, 3]], goal: [9, 3]}"),
       "robot 'a': its route runs into a wall between [2, 3] and [9, 3]; add waypoints"},
      {in_the_room("{id: a, start: [1, 1], route: [], goal: [0.5, 0.9], " + cart + "}"),
       "no room to turn at [1, 1]"},
      {in_the_room("{id: a, start: [1, 1], route: [], goals: [[2, 1], [3, 1]]}"), "give it just one"},
      {in_the_room("{id: a, start: [1, 1], route: [], goal: [2, 1]}") + "\nmethod: discof",
       "cannot keep to a 'route'"},
      {in_the_room("{id: a, start: [1, 1], footprint: [[0,0],[1,1],[1,0],[0,1]]}"),
       "robot 'a', footprint: the polygon crosses itself at [0.5, 0.5]"},
      {in_the_room("{id: a, start: [1, 1], accel: 1e-6}"), "raise its accel"},
      {"map: {boundary: [[0,0],[4,4],[4,0],[0,4]]}\nrobots: 1",
       "map.boundary: the polygon crosses itself at [2, 2]"},
      {"map: {boundary: [[0,0],[4,0],[0,4]], grid: ['.']}\nrobots: 1", "either polygons or a grid"},
      {"map: {grid: ['@@'], resolution: 1}\nrobots: 1", "no free space"},
      {"map: floor.pgm\nrobots: 1", "name the ROS map's .yaml file"},
      {kRoom + "scen: a.scen"s, "needs a grid map"},
      {kRoom + "robots: 500"s, "do not fit on this map"}};
  for (const auto& [text, message] : cases) CHECK_THROWS_WITH(read_plane(text), Contains(message));
  CHECK_NOTHROW(read_plane(in_the_room("{start: [0.3, 0.3]}, {start: [0.9, 0.3]}")));
}

TEST_CASE("a range too short to stop in is refused with one that is accepted") {
  const std::string fleet = in_the_room(
      "{id: a, start: [1, 1], speed: 2, accel: 1}, {id: slow, start: [2, 1], speed: 0.1}, "
      "{id: b, start: [3, 1]}");
  CHECK_THROWS_WITH(read_plane(fleet + "\nradio: {range: 3.41}"),
                    Contains("s.yaml:3: radio.range: robots 'a' and 'b'") && Contains("is 3.42 m"));
  CHECK(read_plane(fleet + "\nradio: {range: 3.42}").setting.range == 3.42);
  CHECK(read_plane(fleet).setting.range == 6.84);
}

TEST_CASE("a scenario in the plane is the same after it is written and read") {
  const std::string robots =
      "robots:\n- {start: [1, 1, 0.25], route: [[2, 1]], goal: [2, 1.5], trips: 3, sensing: 2, accel: 1,"
      " footprint: [[0.2,0],[-0.1,0.1],[0,0],[-0.1,-0.1]]}\n- {start: [0.4, 0.4], radius: 0.05}";
  for (const char* map : {kRoom, "map: {grid: ['...@', '....', '....']}\n",
                          "map: {grid: ['@..', '...'], resolution: 1.5, origin: [0, -0.1, 0.1]}\n"}) {
    const Scenario first = read_plane(map + robots);
    const Scenario second = read_plane(scenario_to_yaml(first));
    CHECK(second.robots == first.robots);
    CHECK(second.setting.map.plane->walls() == first.setting.map.plane->walls());
    CHECK(second.robots[0].goals.size() == 3);
  }
}

TEST_CASE("under a plane method a grid's cell is the square metre round it") {
  const auto floor =
      read_plane("map: {grid: ['..@', '...']}\nrobots: [{start: [0.1, 0.2]}]").setting.map.plane;
  CHECK(floor->bounds() == Box{{-0.5, -0.5}, {2.5, 1.5}});
  CHECK(floor->nearest_wall({1.25, 0}) == Point{1.5, 0});
}

TEST_CASE("each robot of a drawn fleet can reach its goal past all the others' starts and goals") {
  for (const std::string& floor :
       {kRoom + "robots: 14"s,
        "map: {grid: ['.......', '.@@....', '.......', '.......', '....@..']}\nrobots: 4"s}) {
    for (int seed = 1; seed <= 4; ++seed) {
      const Scenario scenario = read_plane(floor + "\nseed: " + std::to_string(seed));
      const auto planner = built_in_planner(scenario.setting.map.plane);
      for (const Mission& robot : scenario.robots) {
        Region others;
        for (const Mission& other : scenario.robots) {
          if (&other != &robot)
            others.insert(others.end(), {Convex(other.start.position, 0.3), Convex(other.goals[0], 0.3)});
        }
        REQUIRE(planner->plan({robot.body.shape(), robot.start, robot.goals[0], others}).found());
      }
    }
  }
}

}  // namespace
}  // namespace fleetpact
