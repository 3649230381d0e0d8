#include "protocol/methods/cocktail/method.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocol/methods/cocktail/robot.hpp"

namespace fleetpact::cocktail {
namespace {

OptionInfo front_option() {
  return {"front", "how two robots share the space between them", "voronoi", {"voronoi", "bisector"}};
}

OptionInfo turn_option() {
  return {"turn", "the way that a robot turns at an object", "left", {"left", "right"}};
}

/// Bisectors are safe only among convex bodies that choose and finish each step together.
bool suits_bisector(const Body& body) { return body.shape().pieces() == 1 && body.cycle == 1 && !body.accel; }

Rules rules_of(const Setting& setting) {
  const auto is_chosen = [&](const OptionInfo& option, std::string_view word) {
    return std::get<std::string>(setting.option(option)) == word;
  };
  Rules rules{.tick_seconds = setting.tick_seconds,
              .hold_goals = setting.hold_goals,
              .sensor_error = setting.sensor_error};
  for (const Body& body : setting.bodies)
    rules.s_max = std::max(rules.s_max, body.speed * setting.tick_seconds);
  // Two robots draw the same bisector only from exact positions.
  if (is_chosen(front_option(), "bisector") && setting.sensor_error == 0 &&
      std::ranges::all_of(setting.bodies, suits_bisector)) {
    rules.front = Front::bisector;
  }
  if (is_chosen(turn_option(), "right")) rules.local_direction = Side::right;
  return rules;
}

/// Equation 2, for a robot and the fastest of the others.
void check_range(const Mission& robot, const Mission* fastest, double tick_seconds) {
  const double cycle = static_cast<double>(robot.body.cycle) * tick_seconds;
  const double s = robot.body.speed * cycle;
  const double s_max = fastest != nullptr ? fastest->body.speed * cycle : 0;
  constexpr double kRounding = 1e-9;
  if (s <= robot.body.sight() - s_max + kRounding) return;
  const std::string other =
      fastest != nullptr ? fmt::format(" while '{}' may come {:g} m towards it", fastest->name, s_max) : "";
  constexpr double kMillimetres = 1000;
  throw BadInput(fmt::format(
      "robot '{}' sees {:g} m, but in one step cycle of {:g} s it moves {:g} m{}; give it a 'sensing' of at "
      "least {:g} m, or shorten the tick",
      robot.name, robot.body.sight(), cycle, s, other,
      std::ceil((s + s_max - kRounding) * kMillimetres) / kMillimetres));
}

void check_ranges(const Setting& setting, std::span<const Mission> fleet) {
  const Mission* fastest = nullptr;
  const Mission* second = nullptr;
  for (const Mission& robot : fleet) {
    if (second == nullptr || robot.body.speed > second->body.speed) second = &robot;
    if (fastest == nullptr || second->body.speed > fastest->body.speed) std::swap(fastest, second);
  }
  for (const Mission& robot : fleet)
    check_range(robot, &robot == fastest ? second : fastest, setting.tick_seconds);
}

class Cocktail final : public Method {
 public:
  explicit Cocktail(const Setting& setting) : rules_(rules_of(setting)), seed_(setting.seed) {}

  std::unique_ptr<Mind> robot(RobotId /*id*/, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(rules_, mission, hash_of(seed_, hash_bytes(mission.name), epoch.value));
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

 private:
  Rules rules_;
  std::uint64_t seed_;
};

}  // namespace

MethodInfo method() {
  return {.name = "cocktail",
          .options = {front_option(), turn_option()},
          .counters = {counters::kAll.begin(), counters::kAll.end()},
          .promises_arrival = false,
          .set_up = [](const Setting& setting) { return std::make_unique<Cocktail>(setting); },
          .habitat = Habitat::plane,
          .check_fleet = check_ranges,
          .perception = Perception::range_sensor};
}

}  // namespace fleetpact::cocktail
