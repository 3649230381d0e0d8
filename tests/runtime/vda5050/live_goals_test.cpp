// A goal is an input to a living mind, whatever its method and its body.
#include <catch2/catch.hpp>

#include "runtime/live/serve.hpp"
#include "tests/runtime/vda5050/beeline.hpp"
#include "tests/runtime/vda5050/yard.hpp"

namespace fleetpact::vehicles {
namespace {

/// Sends the only robot up a hall, and farther on once it is well under way.
class Extender final : public GoalSource {
 public:
  static constexpr Point kLastGoal{1, 5.4};

  explicit Extender(std::atomic<bool>& stop) : stop_(stop) {}

  std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override {
    const RobotStatus& robot = robots.front();
    if (has_extended_ && !robot.has_arrived && robot.position == position_) ++halts;
    position_ = robot.position;
    has_arrived = robot.has_arrived && has_extended_;
    stop_ = has_arrived || ++ticks_ > 500;
    if (!robot.goal) return {{0, Point{1, 4}}};
    if (robot.position.y < 1.5 || std::exchange(has_extended_, true)) return {};
    return {{0, kLastGoal}};
  }

  int halts = 0;  ///< Ticks in which the body stood between the second goal's posting and its arrival.
  bool has_arrived = false;

 private:
  std::atomic<bool>& stop_;
  Point position_;
  bool has_extended_ = false;
  int ticks_ = 0;
};

Scenario lone_robot(const std::string& method) {
  Scenario scenario = two_halls(method);
  scenario.robots.resize(1);
  scenario.robots[0].goals.clear();
  scenario.robots[0].body.speed = 0.5;
  return scenario;
}

TEST_CASE("a new goal does not stop a vehicle, under a user's method or a built-in one") {
  Yard yard(lone_robot(GENERATE(as<std::string>(), "beeline", "precedence")));
  yard.speed = 0.5;
  yard.methods.push_back(user::beeline());
  Extender goals(yard.stop);
  yard.run(in_this_process, &goals);
  CHECK(goals.has_arrived);
  CHECK(distance(yard.vehicles[0].at, Extender::kLastGoal) < 0.2);
  CHECK(goals.halts == 0);
}

TEST_CASE("nor does it stop a simulated body") {
  Scenario scenario = lone_robot(GENERATE(as<std::string>(), "beeline", "precedence"));
  scenario.robots[0].body.accel = 0.5;
  scenario.setting.arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central);
  Registry methods = built_in_methods();
  methods.push_back(user::beeline());
  std::atomic<bool> stop = false;
  Extender goals(stop);
  serve(in_this_process, scenario, methods, goals, {.stop = &stop});
  CHECK(goals.has_arrived);
  CHECK(goals.halts == 0);
}

TEST_CASE("a method gets no live goals unless it declares that it takes them") {
  Registry methods = built_in_methods();
  methods.emplace_back(user::beeline()).abilities.live_goals = false;
  std::atomic<bool> stop = false;
  Extender goals(stop);
  CHECK_THROWS_WITH(serve(in_this_process, lone_robot("beeline"), methods, goals),
                    Catch::StartsWith("beeline cannot take goals while it runs; use discof or precedence"));
}

}  // namespace
}  // namespace fleetpact::vehicles
