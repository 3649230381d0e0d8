#include "protocol/methods/rmtrack/method.hpp"

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/rmtrack/arbiters/central.hpp"
#include "protocol/methods/rmtrack/arbiters/local.hpp"

namespace fleetpact::rmtrack {
namespace {

OptionInfo flip_option() {
  return {.name = "flip",
          .help = "the test by which a waiting robot may go first after all",
          .fallback = "aggressive",
          .choices = {"none", "fast", "aggressive"}};
}

FlipTest flip_test_of(const Setting& setting) {
  const auto word = std::get<std::string>(setting.option(flip_option()));
  if (word == "none") return FlipTest::none;
  return word == "fast" ? FlipTest::fast : FlipTest::aggressive;
}

class Rmtrack final : public Method {
 public:
  explicit Rmtrack(const Setting& setting) : rules_{.setting = setting, .flip_test = flip_test_of(setting)} {
    if (setting.has_central_arbiter()) require_round_trip(setting.rounds);
  }

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<Robot>(
        rules_, id, mission, is_central() ? central_link(rules_, epoch) : local_arbiter(rules_, id, epoch));
  }

  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return central_arbiter(rules_, epoch); }

  std::string kind_of(const Message& message) const override {
    return message.channel() == Channel::central ? kind_of_central_mail(message)
                                                 : kind_of_local_mail(message);
  }

 private:
  bool is_central() const { return rules_.setting.arbiter == ArbiterKind::central; }

  Rules rules_;
};

}  // namespace

MethodInfo method() {
  return {.name = "rmtrack",
          .options = {flip_option()},
          .counters = {counters::kAll.begin(), counters::kAll.end()},
          .set_up = [](const Setting& setting) { return std::make_unique<Rmtrack>(setting); },
          .habitat = Habitat::plane,
          .abilities = {.live_goals = true, .hybrid = true}};
}

}  // namespace fleetpact::rmtrack
