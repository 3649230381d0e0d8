#include "protocol/methods/discof/method.hpp"

#include <fmt/core.h>

#include "geometry/hash.hpp"
#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/central/central_arbiter.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"
#include "protocol/methods/discof/drawing.hpp"
#include "protocol/methods/discof/path.hpp"
#include "protocol/methods/discof/plane/method.hpp"
#include "protocol/methods/discof/robot.hpp"

namespace fleetpact::discof {
namespace {

constexpr int kLeastRange = 2;

OptionInfo horizon_option() {
  return {.name = "horizon",
          .help = "β: how many steps ahead robots look for conflicts",
          .fallback = 12.0,
          .least = 1,
          .most = kMaxHorizon,
          .whole = true};
}

OptionInfo resort_option() {
  return {.name = "resort",
          .help = "how a coupling group plans: the cheapest way that works, or by Push and Pull alone",
          .fallback = "cheapest",
          .choices = {"cheapest", "push-and-pull"}};
}

int horizon_of(const Setting& setting) {
  return static_cast<int>(std::get<double>(setting.option(horizon_option())));
}

bool is_push_and_pull_only(const Setting& setting) {
  return std::get<std::string>(setting.option(resort_option())) == "push-and-pull";
}

Rules rules_of(const Setting& setting) {
  Rules rules(setting.map.grid);
  rules.range = static_cast<int>(setting.range);
  rules.horizon = horizon_of(setting);
  rules.rounds = setting.rounds;
  rules.lockstep = setting.lockstep;
  rules.is_hybrid = setting.arbiter == ArbiterKind::hybrid;
  rules.push_and_pull_only = is_push_and_pull_only(setting);
  return rules;
}

class Discof final : public Method {
 public:
  explicit Discof(const Setting& setting) : rules_(rules_of(setting)), setting_(setting) {
    if (rules_.range < kLeastRange) {
      throw BadInput(
          fmt::format("radio.range is {}, but two robots that can step to one cell must sense each other: "
                      "the smallest safe value is {}",
                      setting.range, kLeastRange));
    }
  }

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return robot_mind(rules_, setting_, id, mission, epoch);
  }

  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return central_arbiter(rules_, epoch); }
  std::string kind_of(const Message& message) const override { return kind_of_mail(message); }

 private:
  Rules rules_;
  Setting setting_;
};

std::unique_ptr<Method> set_up_for_map(const Setting& setting) {
  if (setting.arbiter == ArbiterKind::central) require_round_trip(setting.rounds);
  if (!setting.map.plane) return std::make_unique<Discof>(setting);
  return plane::set_up(setting, horizon_of(setting), is_push_and_pull_only(setting));
}

void check_fleet_on_map(const Setting& setting, std::span<const Mission> fleet) {
  if (setting.map.plane) plane::check_fleet(setting, fleet);
}

}  // namespace

MethodInfo method() {
  return {.name = "discof",
          .options = {horizon_option(), resort_option()},
          .counters = {counters::kAll.begin(), counters::kAll.end()},
          .promises_arrival = true,
          .set_up = set_up_for_map,
          .habitat = Habitat::either,
          .check_fleet = check_fleet_on_map,
          .abilities = {.live_goals = true, .any_body = true, .hybrid = true, .lanes = true}};
}

}  // namespace fleetpact::discof
