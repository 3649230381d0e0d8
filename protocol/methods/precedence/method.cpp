#include "protocol/methods/precedence/method.hpp"

#include <algorithm>
#include <cmath>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/precedence/arbiters/central.hpp"
#include "protocol/methods/precedence/arbiters/hybrid.hpp"
#include "protocol/methods/precedence/arbiters/local.hpp"
#include "protocol/methods/precedence/arbiters/local_mail.hpp"
#include "protocol/methods/precedence/robot.hpp"

namespace fleetpact::precedence {
namespace {

OptionInfo ordering_option() {
  return {
      .name = "ordering",
      .help = "who goes first through a critical section: the nearer robot, or the one that set out first",
      .fallback = "distance",
      .choices = {"distance", "fixed"}};
}

OptionInfo period_option() {
  return {.name = "period",
          .help = "seconds between revisions of orders and critical points; 0 is every tick",
          .fallback = 0.0,
          .least = 0,
          .most = 10};
}

OptionInfo paths_option() {
  return {.name = "paths",
          .help = "whether a robot that has met traffic keeps right on the way to its later goals",
          .fallback = "right",
          .choices = {"right", "shortest"}};
}

std::int64_t period_in_ticks(const Setting& setting) {
  return std::max(1LL,
                  std::llround(std::get<double>(setting.option(period_option())) / setting.tick_seconds));
}

class Precedence final : public Method {
 public:
  explicit Precedence(const Setting& setting)
      : rules_{.setting = setting,
               .by_distance = std::get<std::string>(setting.option(ordering_option())) == "distance",
               .period = period_in_ticks(setting),
               .keeps_right =
                   !setting.map.lanes && std::get<std::string>(setting.option(paths_option())) == "right"} {
    if (setting.has_central_arbiter()) require_round_trip(setting.rounds);
  }

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(rules_, id, mission, epoch, arbiter_for(id, epoch));
  }

  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return central_arbiter(rules_, epoch); }

  std::string kind_of(const Message& message) const override {
    if (message.channel() == Channel::central) return central::kind_of<Report, Ruling>(message, "grant");
    return message.channel() == Channel::consensus ? "jam talks" : "beacon";
  }

 private:
  std::unique_ptr<Arbiter<Report, Ruling>> arbiter_for(RobotId id, Epoch epoch) const {
    if (rules_.setting.arbiter == ArbiterKind::local) return local_arbiter(rules_, id, epoch);
    if (rules_.setting.arbiter == ArbiterKind::hybrid) return hybrid_arbiter(rules_, id, epoch);
    return std::make_unique<CentralLink<Report, Ruling>>(epoch, rules_.setting.rounds);
  }

  Rules rules_;
};

}  // namespace

MethodInfo method() {
  return {.name = "precedence",
          .options = {ordering_option(), period_option(), paths_option()},
          .counters = {counters::kAll.begin(), counters::kAll.end()},
          .set_up = [](const Setting& setting) { return std::make_unique<Precedence>(setting); },
          .habitat = Habitat::plane,
          .abilities = {.live_goals = true, .any_body = true, .hybrid = true, .lanes = true}};
}

}  // namespace fleetpact::precedence
