#include "protocol/methods/discof/method.hpp"

#include <fmt/core.h>

#include "geometry/hash.hpp"
#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/central/central_arbiter.hpp"
#include "protocol/methods/discof/coupling/counters.hpp"
#include "protocol/methods/discof/drawing.hpp"
#include "protocol/methods/discof/path.hpp"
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

Rules rules_of(const Setting& setting) {
  Rules rules(setting.map.grid);
  rules.range = static_cast<int>(setting.range);
  rules.horizon = static_cast<int>(std::get<double>(setting.option(horizon_option())));
  rules.rounds = setting.rounds;
  rules.lockstep = setting.lockstep;
  rules.is_hybrid = setting.arbiter == ArbiterKind::hybrid;
  rules.push_and_pull_only = std::get<std::string>(setting.option(resort_option())) == "push-and-pull";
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
    if (setting.arbiter == ArbiterKind::central) require_round_trip(rules_.rounds);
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

}  // namespace

MethodInfo method() {
  return {.name = "discof",
          .options = {horizon_option(), resort_option()},
          .counters = {counters::kAll.begin(), counters::kAll.end()},
          .promises_arrival = true,
          .set_up = [](const Setting& setting) { return std::make_unique<Discof>(setting); },
          .abilities = {.live_goals = true, .any_body = true, .hybrid = true}};
}

}  // namespace fleetpact::discof
