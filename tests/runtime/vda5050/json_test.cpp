#include "runtime/vda5050/json.hpp"

#include <catch2/catch.hpp>

#include "tests/runtime/mutate.hpp"

namespace fleetpact::vehicles {
namespace {

using Catch::Contains;
using vehicle::State;

constexpr std::string_view kState = R"({"orderId": "o", "orderUpdateId": 2, "lastNodeId": "o.1",
  "driving": false, "nodeStates": [{}], "edgeStates": [], "operatingMode": "AUTOMATIC", "paused": null,
  "agvPosition": {"x": 1, "y": 2.5, "theta": 0, "mapId": "floor", "positionInitialized": true},
  "errors": [{"errorType": "hot", "errorLevel": "WARNING", "errorDescription": "a\u001b\u009bb"}],
  "safetyState": {"eStop": "NONE", "fieldViolation": false}})";

State state_with(std::string_view old_text, std::string_view new_text) {
  std::string text(kState);
  return parse_state(text.replace(text.find(old_text), old_text.size(), new_text), "floor");
}

TEST_CASE("a state is read for its order, its place on our map and what hinders it") {
  const State state = parse_state(kState, "floor");
  CHECK((state.order_update_id == 2 && state.is_busy && state.hindrance.empty()));
  CHECK(state.pose == Pose{{1, 2.5}});
  CHECK(state.error == "hot (a  b)");
  CHECK_FALSE(parse_state(kState, "cellar").pose);
  CHECK_FALSE(state_with("true", "false").pose);
  CHECK(state_with("WARNING", "FATAL").hindrance == "has a fatal error");
  CHECK(state_with("NONE", "MANUAL").hindrance == "is in an emergency stop");
  CHECK(state_with("AUTOMATIC", "SERVICE").hindrance == "is in the operating mode SERVICE");
}

TEST_CASE("a message that is cut short, mistyped or beyond a limit is refused") {
  for (std::size_t length = 0; length < kState.size(); length += 7)
    CHECK_THROWS_AS(parse_state(kState.substr(0, length), "floor"), BadInput);
  CHECK_THROWS_AS(state_with("2.5", "\"2.5\""), BadInput);
  CHECK_THROWS_WITH(state_with("2.5", "1e300"), Contains("out of range"));
  CHECK_THROWS_WITH(state_with("\"driving\"", "\"x\""), Contains("driving"));
  CHECK_THROWS_WITH(parse_connection(std::string(1000, '[')), Contains("nested"));
  CHECK_THROWS_WITH(parse_connection(std::string(kMaxPayloadBytes + 1, ' ')), Contains("bytes"));
}

TEST_CASE("a damaged message is refused or understood, and nothing else") {
  Random random(1);
  int understood = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    try {
      const State state = parse_state(test::mutated(std::string(kState), random), "floor");
      CHECK(
          std::ranges::none_of(state.error + state.hindrance, [](unsigned char byte) { return byte < ' '; }));
      ++understood;
    } catch (const BadInput&) {
      continue;
    }
  }
  CHECK((understood > 20 && understood < 4000));
}

}  // namespace
}  // namespace fleetpact::vehicles
