#include "protocol/methods/none/in_the_plane.hpp"

#include <utility>

#include "protocol/core/active_goal.hpp"
#include "protocol/motion/legs.hpp"
#include "protocol/motion/simulated_follower.hpp"

namespace fleetpact::none {
namespace {

class HeedlessFollower final : public Mind {
 public:
  HeedlessFollower(const Setting& setting, Mission mission)
      : setting_(setting),
        mission_(std::move(mission)),
        follower_(std::nullopt, mission_.body, setting.tick_seconds, setting.map.plane.get(), 0,
                  setting.map.lanes.get()) {}

  void sense(const Senses& senses, Effects& effects) override {
    follower_.sense(senses);
    if (!active_goal(mission_, senses, setting_.hold_goals)) return;
    const std::size_t leg = current_leg(mission_, senses);
    if (leg != leg_ && follower_.can_halt()) {
      leg_ = leg;
      Plan plan = plan_leg(setting_, mission_, leg, senses.pose);
      if (plan.found()) {
        follower_.follow(std::move(plan.path));
      } else {
        effects.outlook = outlook_without(plan, senses.tick, setting_.map);
      }
    }
    follower_.advance(follower_.path().length(), effects);
  }

  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}

 private:
  const Setting& setting_;
  Mission mission_;
  SimulatedFollower follower_;
  std::optional<std::size_t> leg_;  ///< The last that it planned.
};

class NoCoordinationInThePlane final : public Method {
 public:
  explicit NoCoordinationInThePlane(Setting setting) : setting_(std::move(setting)) {}

  std::unique_ptr<Mind> robot(RobotId /*id*/, const Mission& mission, Epoch /*epoch*/) const override {
    return std::make_unique<HeedlessFollower>(setting_, mission);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

 private:
  Setting setting_;
};

}  // namespace

std::unique_ptr<Method> in_the_plane(const Setting& setting) {
  return std::make_unique<NoCoordinationInThePlane>(setting);
}

}  // namespace fleetpact::none
