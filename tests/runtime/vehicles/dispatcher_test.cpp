#include "runtime/vehicles/dispatcher.hpp"

#include <fmt/core.h>
#include <catch2/catch.hpp>

#include "runtime/vehicles/json.hpp"

namespace fleetpact::vehicles {
namespace {

using Catch::Contains;

/// A vehicle on the x axis, which starts at 0 and has been sent to 1 and 2.
class Story {
 public:
  Story() {
    hear({}, 0);
    dispatcher.start_here();
    release({1, 2});
    REQUIRE(after(0.1) == "order r1/0 from node 0: 0 1 2");
  }

  void hear(State state, double x, double y = 0) {
    state.pose = Pose{{x, y}};
    dispatcher.hear(std::move(state), now += 0.01);
  }
  void release(std::initializer_list<double> places) {
    REQUIRE(dispatcher.can_extend());
    for (const double x : places) dispatcher.extend(std::vector<Waypoint>{{{x, 0}}}, {});
  }
  /// What it sends once that much time has passed.
  std::string after(double seconds, bool must_stop = false) {
    const Outgoing mail = dispatcher.speak(now += seconds, must_stop);
    if (mail.action == InstantAction::cancel_order) return mail.order ? "both" : "cancel";
    if (!mail.order) return mail.action ? "ask" : "";
    std::string text = fmt::format("order {}/{} from node {}:", mail.order->id, mail.order->update_id,
                                   mail.order->first_node);
    for (const Point node : mail.order->base) text += fmt::format(" {:g}", node.x);
    return text;
  }
  std::string holds() const {
    return fmt::format("{:g} to {:g}", dispatcher.base().front().at.x, dispatcher.base().back().at.x);
  }

  Dispatcher dispatcher{"r", 0.1};
  double now = 0;
};

TEST_CASE_METHOD(Story, "an update is stitched to the end of the base, once the last one is confirmed") {
  CHECK_FALSE(dispatcher.can_extend());
  hear({"r1", 0, "r1.1", true}, 1);
  CHECK(holds() == "1 to 2");
  release({3});
  CHECK(after(0.1) == "order r1/1 from node 2: 2 3");
  hear({"r1", 1, "r1.3", false}, 3);
  CHECK(holds() == "3 to 3");
  CHECK(after(0.1).empty());
  release({4});
  CHECK(after(0.1) == "order r1/2 from node 3: 3 4");
}

TEST_CASE_METHOD(Story, "a lost order is sent again, and a silent vehicle keeps its base") {
  CHECK(after(0.5).empty());
  CHECK(after(0.6) == "order r1/0 from node 0: 0 1 2");
  CHECK(after(60) == "ask");
  CHECK(dispatcher.trouble() == "its vehicle is silent");
  CHECK(holds() == "0 to 2");
  hear({"r1", 0, "r1.2", false}, 2);
  CHECK(holds() == "2 to 2");
  CHECK(dispatcher.trouble().empty());
}

TEST_CASE_METHOD(Story, "neither a position nor a node of another order frees any of the base") {
  hear({"r1", 0, "r0.2", true}, 0);
  dispatcher.see({{1.9, 0}}, now);
  CHECK(holds() == "0 to 2");
}

TEST_CASE_METHOD(Story, "a vehicle that is cancelled at speed keeps its base, and resumes where it stops") {
  hear({"r1", 0, "r1.0", true}, 0.4);
  CHECK(after(0.1, true) == "cancel");
  hear({"r1", 0, "r1.1", true}, 1.2);
  CHECK(after(0.1).empty());
  CHECK(after(1) == "cancel");
  CHECK(holds() == "0 to 2");
  hear({"r1", 0, "r1.1", false}, 1.5);
  CHECK(after(0.1) == "order r2/0 from node 0: 1.5 2");
}

TEST_CASE_METHOD(Story, "an order that may still be on its way is cancelled too") {
  CHECK(after(0.1, true) == "cancel");
  CHECK_FALSE(dispatcher.is_at_rest());
}

TEST_CASE_METHOD(Story, "a vehicle that reboots gets the rest of its base as a new order") {
  if (GENERATE(true, false)) hear({"r1", 0, "r1.0", true}, 0.2);
  hear({}, 1.25, 0.05);
  CHECK(after(1) == "order r2/0 from node 0: 1.25 2");
}

TEST_CASE_METHOD(Story, "a rejected order is reported with the vehicle's error, and tried ever more seldom") {
  const State refusal{.error = "orderError (charging)"};
  hear(refusal, 0);
  CHECK(after(1) == "order r1/0 from node 0: 0 1 2");
  hear(refusal, 0);
  CHECK(after(1) == "order r1/0 from node 0: 0 1 2");
  CHECK(dispatcher.trouble() == "its vehicle does not take its order: orderError (charging)");
  hear(refusal, 0);
  CHECK(after(1.1) == "ask");
  CHECK(after(1) == "order r2/0 from node 0: 0 1 2");
  hear({"r2", 0, "", true}, 0);
  CHECK(dispatcher.trouble().empty());
}

TEST_CASE_METHOD(Story,
                 "a vehicle that strays beyond its error is cancelled, and holds where it is as well") {
  hear({"r1", 0, "r1.1", true}, 1.1, 0.09);
  dispatcher.see({{0.5, 0}}, now);
  CHECK_FALSE(dispatcher.is_astray());
  dispatcher.see({{1.5, 0.2}}, now);
  CHECK(after(0.1) == "cancel");
  CHECK(holds() == "1 to 2");
  CHECK(dispatcher.held().back().to == Point{1.5, 0.2});
}

TEST_CASE_METHOD(Story, "the order of an earlier run is cancelled, and a hindered vehicle gets none") {
  hear({"q7", 3, "q7.4", true}, 0);
  CHECK(dispatcher.is_astray());
  CHECK(after(0.1) == "cancel");
  hear({.order_id = "q7", .hindrance = "is paused"}, 0);
  CHECK(after(2) == "ask");
  CHECK(dispatcher.trouble() == "its vehicle is paused");
}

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

}  // namespace
}  // namespace fleetpact::vehicles
