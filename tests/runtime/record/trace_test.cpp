#include "runtime/record/trace.hpp"

#include <catch2/catch.hpp>
#include <fstream>
#include <sstream>

#include "runtime/record/codecs.hpp"
#include "runtime/record/version1.hpp"
#include "tests/runtime/mutate.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

struct Recording {
  Recording() {
    std::ostringstream out;
    TraceWriter writer(out);
    summary = run(scenario, scripted(gossip), {.observers = {&writer, &recorder}});
    bytes = out.str();
  }

  Scenario scenario = troubled_crowd(2, 6);
  Recorder recorder;
  Summary summary;
  std::string bytes;
};

struct Contents {
  Scenario scenario;
  std::vector<Frame> frames;
  std::optional<Summary> summary;
};

Contents read_all(std::istream&& in) {
  TraceReader reader(in);
  std::vector<Frame> frames;
  while (std::optional<Frame> frame = reader.next()) frames.push_back(std::move(*frame));
  return {reader.scenario(), frames, reader.summary()};
}

TEST_CASE_METHOD(Recording, "a trace holds the whole run, and its scenario repeats it") {
  const Contents read = read_all(std::istringstream(bytes));
  CHECK(read.summary == summary);
  CHECK(wire::encode(read.frames) == wire::encode(recorder.frames));
  std::size_t transmissions = 0;
  for (const Frame& frame : read.frames) transmissions += frame.transmissions.size();
  CHECK(transmissions == summary.messages.sent);
  CHECK(timeless(run(read.scenario, scripted(gossip))) == timeless(summary));
}

TEST_CASE_METHOD(Recording, "a trace that is cut anywhere opens up to its last whole tick") {
  std::vector<std::size_t> counts;
  for (std::size_t length = 0; length < bytes.size(); ++length) {
    try {
      const Contents read = read_all(std::istringstream(bytes.substr(0, length)));
      if (read.summary) FAIL("a summary was made up");
      if (counts.empty() || counts.back() != read.frames.size()) counts.push_back(read.frames.size());
    } catch (const BadInput&) {
      REQUIRE(counts.empty());
    }
  }
  CHECK(counts == std::vector<std::size_t>{0, 1, 2, 3, 4, 5, 6, 7});
}

TEST_CASE_METHOD(Recording, "a damaged trace is bad input or still has a pose for each robot") {
  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    try {
      const Contents read = read_all(std::istringstream(mutated(bytes, random)));
      for (const Frame& frame : read.frames) REQUIRE(frame.poses.size() == read.scenario.robots.size());
    } catch (const BadInput&) {
      ++refused;
    }
  }
  CHECK(refused > 500);
}

TEST_CASE_METHOD(Recording, "another kind of file, or a later version, is named as such") {
  CHECK_THROWS_WITH(read_all(std::istringstream("tick,robot,x,y,theta\n")),
                    Catch::Contains("not a fleetpact trace"));
  bytes[16] = 9;
  CHECK_THROWS_WITH(read_all(std::istringstream(bytes)), Catch::Contains("version 9"));
}

TEST_CASE("a trace that cannot be written fails the run") {
  std::ostream broken(nullptr);
  TraceWriter writer(broken);
  CHECK_THROWS_AS(run(drawn({"aA"}, 1), scripted(drive), {.observers = {&writer}}), RunFailure);
}

TEST_CASE("a growing format reads structs that have fewer members or more") {
  const auto read = [](const auto& written) {
    const std::string bytes = wire::encode(std::vector{written, written});
    wire::Reader in(bytes, /*growing=*/true);
    std::vector<Fault> faults;
    wire::Codec<decltype(faults)>::read(in, faults);
    return faults.at(1);
  };
  CHECK(read(std::vector{4, 7}) == Fault{.kind = Fault::Kind::mute, .at = {7}});

  const std::string longer = "\x92\x93\x01\x02\x92\x91\x03\xc0\x92\x04\x05";  // [[1, 2, [[3], nil]], [4, 5]]
  wire::Reader in(longer, /*growing=*/true);
  std::vector<Point> points;
  wire::Codec<decltype(points)>::read(in, points);
  CHECK(points == std::vector<Point>{{1, 2}, {4, 5}});
  CHECK_THROWS_AS(wire::decode<decltype(points)>(longer), wire::Malformed);
}

// The sample stands for users' files. If this fails, mend the reader: never write the sample again.
TEST_CASE("a trace of version 1 still opens") {
  const Contents read = read_all(std::ifstream("tests/samples/trace_1/scripted.trace", std::ios::binary));
  const Scenario expected = troubled_crowd(2, 6);
  CHECK(read.scenario.robots == expected.robots);
  CHECK(read.scenario.faults == expected.faults);
  CHECK(read.scenario.setting.map.grid->rows() == std::vector<std::string>{"....", "...."});
  CHECK(read.scenario.setting.rounds == 6);
  REQUIRE(read.frames.size() == 7);
  CHECK(read.frames[0].poses[3].position == Point{2, 1});
  CHECK(read.frames[4].crashed == std::vector{RobotId{3}, kArbiter});
  CHECK(read.frames[1].transmissions.at(0).message->as<std::uint64_t>() != nullptr);
  CHECK(read.summary.value().pending.size() == 4);
}

// The samples in tests/samples/trace_1 have the common kinds, as they were really sent.
TEST_CASE("the rare kinds of message in a trace of version 1 have their names too") {
  const auto kind = [](const char* method, ArbiterKind arbiter, std::string_view bytes) {
    Scenario scenario;
    scenario.method = method;
    scenario.setting.arbiter = arbiter;
    scenario.setting.vehicles.emplace();
    return version1::kind_of_message(scenario, bytes);
  };
  using enum ArbiterKind;
  CHECK(kind("discof", local, "\x92\x01\x92\x01\x92\x92\x03\x04\xc2") == "refusal");
  CHECK(kind("discof", local, "\x92\x02\x90") == "council");
  CHECK(kind("discof", local, "\x92\x05\x90") == "briefing");
  CHECK(kind("discof", central, "\x92\x01\x92\x01\xc0") == "new epoch");
  CHECK(kind("precedence", local, "\x92\x01\x90") == "jam talks");
  CHECK(kind("rmtrack", local, "\x92\x01\x90") == "inquiry");
  CHECK(kind("pact", local,
             "\x92\xa4"
             "base\x92\x02\x90") == "alarm");
  CHECK(kind("script", local, "\x92\x01\x90").empty());
  for (const char* damaged : {"", "\x92\x01", "\x92\x63\x90", "\xc1"})
    CHECK(kind("discof", local, damaged).empty());
}

}  // namespace
}  // namespace fleetpact::test
