#include "protocol/methods/pact/method.hpp"

#include <fmt/core.h>

#include <mutex>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/pact/admission.hpp"
#include "protocol/methods/pact/arbiters/central.hpp"
#include "protocol/methods/pact/arbiters/links.hpp"
#include "protocol/methods/pact/arbiters/local.hpp"
#include "protocol/methods/pact/map_sketch.hpp"
#include "protocol/methods/pact/robot.hpp"

namespace fleetpact::pact {
namespace {

OptionInfo stay_option() {
  return {.name = "stay",
          .help = "d: the seconds that a robot stays at each goal",
          .fallback = 0.0,
          .least = 0,
          .most = 86'400};
}

OptionInfo planner_option() {
  return {.name = "planner",
          .help = "how robots plan their own ways; under mixed they take the others in turn",
          .fallback = "mixed",
          .choices = {"mixed", "direct", "wary", "general"}};
}

/// A scenario is set up once to check it and again to run it, and a large floor takes seconds to partition.
class GroundCache {
 public:
  std::shared_ptr<const Ground> of(const Setting& setting) {
    const double radius = radius_for(setting.bodies);
    std::unique_lock lock(mutex_);
    std::shared_ptr<const Ground> ground = last_;
    if (ground && &ground->partition.floor() == setting.map.plane.get() &&
        ground->partition.radius() == radius)
      return ground;
    lock.unlock();
    ground = ground_of(setting);
    lock.lock();
    return last_ = ground;
  }

 private:
  std::mutex mutex_;
  std::shared_ptr<const Ground> last_;
};

class Pact final : public Method {
 public:
  Pact(const Setting& setting, std::shared_ptr<const Ground> ground)
      : ground_(std::move(ground)),
        rules_{setting, ground_->graph, std::get<double>(setting.option(stay_option()))} {
    check_radio(setting);
    const std::string planner = std::get<std::string>(setting.option(planner_option()));
    const auto is_used = [&](std::string_view name) { return planner == name || planner == "mixed"; };
    if (is_used("direct")) navigators_.push_back(direct_navigator(ground_->graph));
    if (is_used("wary")) navigators_.push_back(wary_navigator(ground_->graph));
    if (is_used("general")) navigators_.push_back(general_navigator(ground_->graph, setting.planner));
  }

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    const auto make_arbiter = [&](const Senses* const& senses) -> std::unique_ptr<Arbiter<Report, Ruling>> {
      if (rules_.setting.arbiter == ArbiterKind::local) return local_arbiter(rules_, id, senses);
      if (rules_.setting.arbiter == ArbiterKind::hybrid) return hybrid_arbiter(rules_, id, epoch, senses);
      return central_link(rules_, epoch);
    };
    return std::make_unique<Robot>(rules_, id, mission, *navigators_[index_of(id) % navigators_.size()],
                                   make_arbiter);
  }

  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return central_arbiter(rules_, epoch); }

  std::string breach(const Pose& from, const Pose& to) const override {
    if (!ground_->partition.is_against_flow({from.position, to.position})) return {};
    return fmt::format("drives against the flow at ({:.2f}, {:.2f})", to.position.x, to.position.y);
  }

  void sketch(Sketch& sketch) const override { sketch_regions(ground_->graph, sketch); }

  std::string kind_of(const Message& message) const override {
    const Report* report = nullptr;
    if (message.channel() == Channel::method) {
      report = message.as<Report>();
    } else if (const auto* mail = message.as<central::Mail<Report, Ruling>>(Channel::central)) {
      if (const auto* answer = std::get_if<central::Answer<Ruling>>(mail))
        return answer->ruling && answer->ruling->forced ? "push" : "grant";
      report = &std::get<central::Submission<Report>>(*mail).report;
    }
    if (report == nullptr) return {};
    if (report->forced) return "forced request";
    return report->personal ? "space request" : "no request";
  }

 private:
  std::shared_ptr<const Ground> ground_;
  Rules rules_;
  std::vector<std::unique_ptr<Navigator>> navigators_;
};

}  // namespace

MethodInfo method() {
  const auto grounds = std::make_shared<GroundCache>();
  return {
      .name = "pact",
      .options = {stay_option(), planner_option()},
      .counters = {counters::kAll.begin(), counters::kAll.end()},
      .promises_arrival = true,
      .set_up =
          [grounds](const Setting& setting) { return std::make_unique<Pact>(setting, grounds->of(setting)); },
      .habitat = Habitat::plane,
      .check_fleet = [grounds](const Setting& setting,
                               std::span<const Mission> fleet) { check_fleet(*grounds->of(setting), fleet); },
      .promises_holding = false,
      .abilities = {.live_goals = true, .hybrid = true},
      .least_range = least_range};
}

}  // namespace fleetpact::pact
