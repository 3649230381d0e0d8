#include "protocol/core/wire.hpp"

#include <catch2/catch.hpp>

#include <cmath>

#include "protocol/core/message.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {
namespace {

using Sample = std::variant<Cell, Mission, std::map<std::string, int>>;

Mission active_boy() { return {"北", {0.5, 2.0, 1.5}, {{-3, 4.25}, 1}, {{1, 2}, {3, 4}}, Tick{70'000}}; }

}  // namespace

TEST_CASE("a number at the edge of a type of whole numbers comes back as it was") {
  for (int power = 0; power <= 65; ++power) {
    for (const double edge : {std::ldexp(1, power), -std::ldexp(1, power)}) {
      for (const double value : {std::nextafter(edge, 0), edge, std::nextafter(edge, 2 * edge)})
        REQUIRE(wire::decode<double>(wire::encode(value)) == value);
    }
  }
}

TEST_CASE("values come back from the wire unchanged") {
  const Sample sample = GENERATE(Sample{Cell{-1, 300}}, Sample{active_boy()},
                                 Sample{std::map<std::string, int>{{"a", 1}, {"b", -2}}});
  CHECK(wire::decode<Sample>(wire::encode(sample)) == sample);
}

TEST_CASE("every message cut short or drawn out is refused") {
  const std::string bytes = wire::encode(Sample{active_boy()});
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    CHECK_THROWS_AS(wire::decode<Sample>(bytes.substr(0, size)), wire::Malformed);
  }
  CHECK_THROWS_AS(wire::decode<Sample>(bytes + '\0'), wire::Malformed);
}

TEST_CASE("huge claims, deep nesting, unknown kinds and overflow are refused") {
  CHECK_THROWS_AS(wire::decode<std::vector<int>>("\xdd\xff\xff\xff\xff"), wire::Malformed);
  CHECK_THROWS_AS(wire::Reader(std::string(wire::kMaxDepth + 1, '\x91') + '\x01'), wire::Malformed);
  CHECK_THROWS_AS(wire::decode<Sample>("\x92\x03\x01"), wire::Malformed);
  CHECK_THROWS_AS(wire::decode<std::uint8_t>(wire::encode(256)), wire::Malformed);
}

TEST_CASE("a message from another process decodes to what was sent, or to nothing") {
  const auto sent = Message::of(Cell{1, 2});
  const Message received(sent->bytes());
  REQUIRE(received.as<Cell>() != nullptr);
  CHECK(*received.as<Cell>() == Cell{1, 2});
  CHECK(Message("junk").as<Cell>() == nullptr);
}

}  // namespace fleetpact
