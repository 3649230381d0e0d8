// Whole conversations, a line for each round in which anybody speaks. `*` is the central arbiter.
#include <catch2/catch.hpp>

#include "tests/protocol/methods/discof/tabletop.hpp"

namespace fleetpact::discof::testing {
namespace {

/// What is said in the next tick, and where the robots then stand.
std::string transcript(Tabletop& table, const Grid& grid) {
  std::string text;
  std::optional<Round> current;
  table.overhear = [&](Round round, RobotId from, const Effects::Transmission& sent) {
    text += current == round ? ", " : "\n" + std::to_string(round.value) + ": ";
    current = round;
    text += letter_of(from);
    if (sent.to) text += std::string(">") + letter_of(*sent.to);
    text += " " + table.discof().kind_of(*sent.message);
  };
  REQUIRE(table.step());
  table.overhear = nullptr;
  std::vector<std::string> rows = grid.rows();
  for (char letter = 'a'; const Cell cell : table.cells()) rows[cell.y][cell.x] = letter++;
  for (const std::string& row : rows) text += "\n" + row;
  return text;
}

TEST_CASE("a robot that is alone says nothing") {
  const Instance lane = drawn({"a...b."}, {".a...b"});
  Tabletop table(lane, tabletop_setting(ArbiterKind::local, 12));
  CHECK(transcript(table, lane.grid) == "\n.a...b");
}

TEST_CASE("a push runs down a row of idle robots, and the grants come back up it") {
  const Instance lane = drawn({"abc."}, {".a.."});
  Tabletop table(lane, tabletop_setting(ArbiterKind::local, 16));
  CHECK(transcript(table, lane.grid) == R"(
0: a intent
1: b intent
2: a intent, b intent
3: c intent
8: a>b ask, b>c ask
9: c>b grant
10: a>b ask, b>a grant
11: b>a grant
.abc)");
}

TEST_CASE("the central arbiter grants a follower only after its leader has confirmed") {
  const Instance lane = drawn({"ab."}, {".ab"});
  Tabletop table(lane, tabletop_setting(ArbiterKind::central, 6));
  CHECK(transcript(table, lane.grid) == R"(
0: a>* report, b>* report
1: *>b grant
2: b>* report
3: a>* report, *>b grant, *>a grant
4: *>a grant
.ab)");
}

TEST_CASE("a follower that hears no grant stays, though its leader has gone") {
  const Instance lane = drawn({"ab."}, {".ab"});
  Tabletop table(lane, tabletop_setting(ArbiterKind::local, 8));
  table.fate = [&](const Packet& packet, RobotId) {
    return table.discof().kind_of(*packet.message) == "grant" ? Fate::lost : Fate::on_time;
  };
  CHECK(transcript(table, lane.grid) == R"(
0: a intent, b intent
4: a>b ask, b>a grant
5: b>a grant
6: a>b ask
7: b>a grant
a.b)");
}

TEST_CASE("with a tick's latency the centre grants steps ahead, so that only the start is slow") {
  const Instance lane = drawn({"a......"}, {"......a"});
  Tabletop table(lane, tabletop_setting(ArbiterKind::central, 4));
  table.latency = 4;
  std::string xs;
  for (int tick = 0; tick < 9; ++tick) {
    REQUIRE(table.step());
    xs += std::to_string(table.cells()[0].x);
  }
  CHECK(xs == "001234566");
}

TEST_CASE("with a tick's latency a push goes on from tick to tick") {
  const Instance lane = drawn({"abc..."}, {"..a..."});
  Tabletop table(
      lane, tabletop_setting(GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid), 4));
  table.latency = 5;
  for (int tick = 0; tick < 24; ++tick) REQUIRE(table.step());
  CHECK(table.cells()[0] == Cell{2, 0});
}

TEST_CASE("in real time a cell is entered only once it is seen to be vacant") {
  const Instance lane = drawn({"ab."}, {".ab"});
  Setting setting = tabletop_setting(GENERATE(ArbiterKind::local, ArbiterKind::central), 12);
  setting.lockstep = false;
  Tabletop table(lane, setting);
  CHECK_THAT(transcript(table, lane.grid), Catch::EndsWith("\na.b"));
  CHECK_THAT(transcript(table, lane.grid), Catch::EndsWith("\n.ab"));
}

TEST_CASE("a restarted robot sits out the tick in which its former self may have made promises") {
  const Instance lane = drawn({"ab."}, {".ab"});
  Tabletop table(lane, tabletop_setting(ArbiterKind::local, 12));
  bool due = true;
  table.restarts = [&](RobotId robot) { return robot == RobotId{1} && std::exchange(due, false); };
  CHECK_THAT(transcript(table, lane.grid), Catch::EndsWith("\nab."));
  CHECK_THAT(transcript(table, lane.grid), Catch::EndsWith("\n.ab"));
}

}  // namespace
}  // namespace fleetpact::discof::testing
