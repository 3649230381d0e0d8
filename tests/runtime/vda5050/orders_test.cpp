// One vehicle's orders: its robot's Dispatcher and the conductor's Tracker, as they work together.
#include "protocol/motion/vehicle/dispatcher.hpp"

#include <fmt/core.h>
#include <catch2/catch.hpp>

#include "runtime/sim/decisions.hpp"
#include "runtime/vda5050/tracker.hpp"

namespace fleetpact::vehicles {
namespace {

using vehicle::State;

/// A vehicle on the x axis, which starts at 0 and has been sent to 1 and 2.
class Story {
 public:
  Story() {
    hear({}, 0);
    dispatcher.start_here();
    release({1, 2});
    REQUIRE(after(0.1) == "order r0-1/0 from node 0: 0 1 2");
  }

  void hear(State state, double x, double y = 0) {
    state.pose = Pose{{x, y}};
    tracker.hear(std::move(state), now += 0.01);
    sense();
  }
  void see(double x, double y) {
    tracker.see({{x, y}}, now);
    sense();
  }
  void release(std::initializer_list<double> places) {
    REQUIRE(dispatcher.can_extend());
    for (const double x : places) dispatcher.extend(std::vector<vehicle::Waypoint>{{{x, 0}, x}}, {});
  }
  /// What is sent once that much time has passed.
  std::string after(double seconds, bool must_stop = false) {
    now += seconds;
    sense();
    const vehicle::Dispatch dispatch = dispatcher.speak(must_stop);
    const std::optional<InstantAction> action = tracker.speak(now, dispatch.must_stop);
    trouble = tracker.trouble().empty() ? dispatch.trouble : tracker.trouble();
    const std::optional<vehicle::Order>& order = dispatch.order;
    if (action == InstantAction::cancel_order) return order ? "both" : "cancel";
    if (!order) return action ? "ask" : "";
    tracker.note_order(*order, now);
    std::string text =
        fmt::format("order {}/{} from node {}:", order->id, order->update_id, order->first_node);
    for (const Point node : order->base) text += fmt::format(" {:g}", node.x);
    return text;
  }
  std::string holds() const {
    return fmt::format("{:g} to {:g}", dispatcher.base().front().at.x, dispatcher.base().back().at.x);
  }

  VehicleTerms terms{0.1, 4, "r"};
  vehicle::Dispatcher dispatcher{terms, Epoch{0}};
  Tracker tracker{SafetyMargins({}, terms.position_error)};
  double now = 0;
  std::string trouble;

 private:
  void sense() { dispatcher.sense(tracker.report(now), tracker.pose().position, now); }
};

TEST_CASE_METHOD(Story, "an update is stitched to the end of the base, once the last one is confirmed") {
  CHECK_FALSE(dispatcher.can_extend());
  hear({"r0-1", 0, "r0-1.1", true}, 1);
  CHECK(holds() == "1 to 2");
  release({3});
  CHECK(after(0.1) == "order r0-1/1 from node 2: 2 3");
  hear({"r0-1", 1, "r0-1.3", false}, 3);
  CHECK(holds() == "3 to 3");
  CHECK(after(0.1).empty());
  release({4});
  CHECK(after(0.1) == "order r0-1/2 from node 3: 3 4");
}

TEST_CASE_METHOD(Story, "a lost order is sent again, and a silent vehicle keeps its base") {
  CHECK(after(0.5).empty());
  CHECK(after(0.6) == "order r0-1/0 from node 0: 0 1 2");
  after(6);
  after(0.1);
  CHECK(after(60) == "ask");
  CHECK(trouble == "its vehicle is silent");
  CHECK(holds() == "0 to 2");
  hear({"r0-1", 0, "r0-1.2", false}, 2);
  CHECK(holds() == "2 to 2");
  after(0.1);
  CHECK(trouble.empty());
}

TEST_CASE_METHOD(Story, "neither a position nor a node of another order frees any of the base") {
  hear({"r0-1", 0, "r0-0.2", true}, 0);
  see(1.9, 0);
  CHECK(dispatcher.driven() < 2);
  CHECK(holds() == "0 to 2");
}

TEST_CASE_METHOD(Story, "a vehicle that is cancelled at speed keeps its base, and resumes where it stops") {
  hear({"r0-1", 0, "r0-1.0", true}, 0.4);
  CHECK(after(0.1, true) == "cancel");
  hear({"r0-1", 0, "r0-1.1", true}, 1.2);
  CHECK(after(0.1).empty());
  CHECK(after(1) == "cancel");
  CHECK(holds() == "0 to 2");
  hear({"r0-1", 0, "r0-1.1", false}, 1.5);
  CHECK(after(0.1) == "order r0-2/0 from node 0: 1.5 2");
}

TEST_CASE_METHOD(Story, "an order that may still be on its way is cancelled too") {
  CHECK(after(0.1, true) == "cancel");
  CHECK_FALSE(tracker.is_at_rest());
}

TEST_CASE_METHOD(Story, "a vehicle that reboots gets the rest of its base as a new order") {
  if (GENERATE(true, false)) hear({"r0-1", 0, "r0-1.0", true}, 0.2);
  hear({}, 1.25, 0.05);
  CHECK(after(1) == "order r0-2/0 from node 0: 1.25 2");
}

TEST_CASE_METHOD(Story, "a rejected order is reported with the vehicle's error, and tried ever more seldom") {
  const State refusal{.error = "orderError (charging)"};
  hear(refusal, 0);
  CHECK(after(1) == "order r0-1/0 from node 0: 0 1 2");
  hear(refusal, 0);
  CHECK(after(1) == "order r0-1/0 from node 0: 0 1 2");
  CHECK(trouble == "its vehicle does not take its order: orderError (charging)");
  hear(refusal, 0);
  CHECK(after(1.1) == "ask");
  CHECK(after(1) == "order r0-2/0 from node 0: 0 1 2");
  hear({"r0-2", 0, "", true}, 0);
  after(0.1);
  CHECK(trouble.empty());
}

TEST_CASE_METHOD(Story, "a vehicle that strays beyond its error is cancelled, and keeps its base") {
  hear({"r0-1", 0, "r0-1.1", true}, 1.1, 0.09);
  see(0.5, 0);
  CHECK_FALSE(dispatcher.is_astray());
  see(1.5, 0.2);
  CHECK(after(0.1) == "cancel");
  CHECK(holds() == "1 to 2");
}

TEST_CASE_METHOD(Story, "the order of an earlier run is cancelled, and a hindered vehicle gets none") {
  hear({"q7", 3, "q7.4", true}, 0);
  CHECK(dispatcher.is_astray());
  CHECK(after(0.1) == "cancel");
  hear({.order_id = "q7", .hindrance = "is paused"}, 0);
  CHECK(after(2) == "ask");
  CHECK(trouble == "its vehicle is paused");
}

TEST_CASE_METHOD(Story, "a vehicle is settled only once no order can be on its way") {
  // A state that does not name the order may be an old one.
  const bool names_it = GENERATE(true, false);
  const State idle{names_it ? "r0-1" : ""};
  hear(idle, 0);
  CHECK(tracker.is_at_rest() == names_it);
  CHECK_FALSE(tracker.is_settled(now + 60));
  now += 1.5;
  hear(idle, 0);
  CHECK(tracker.is_settled(now) == names_it);
  now += 1.5;
  hear(idle, 0);
  CHECK(tracker.is_settled(now));
  hear(idle, 0.5);
  CHECK_FALSE(tracker.is_settled(now));
}

TEST_CASE_METHOD(Story, "a vehicle that is driven by hand is astray to its robot's next life too") {
  vehicle::Dispatcher next_life(terms, Epoch{9});
  const auto is_astray = [&](const State& state) {
    hear(state, 1);
    next_life.sense(tracker.report(now), tracker.pose().position, now);
    return next_life.is_astray();
  };
  CHECK_FALSE(is_astray({.order_id = "r0-1", .is_busy = true, .is_driving = true}));
  CHECK(
      is_astray({.order_id = "r0-1", .is_busy = true, .is_driving = true, .hindrance = "is in manual mode"}));
  CHECK_FALSE(is_astray({.order_id = "r0-1", .hindrance = "is in manual mode"}));
}

TEST_CASE("of a host's late words, only those that stop a vehicle count") {
  Decisions late;
  late.dispatches = {
      {RobotId{0}, {.order = vehicle::Order{"r0-1"}}}, {RobotId{1}, {.must_stop = true}}, {RobotId{2}, {}}};
  late.drop_commands();
  REQUIRE(late.dispatches.size() == 1);
  CHECK(late.dispatches[0].robot == RobotId{1});
}

TEST_CASE_METHOD(Story, "a position that no base could have led to is believed only at rest") {
  if (GENERATE(true, false)) hear({"r0-1", 0, "r0-1.0", true}, 0);
  see(40, 0);
  CHECK(tracker.pose().position == Point{0, 0});
  CHECK(after(0.1) == "cancel");
  hear({"r0-1", 0, "r0-1.0", false}, 40);
  CHECK(tracker.pose().position == Point{40, 0});
}

}  // namespace
}  // namespace fleetpact::vehicles
