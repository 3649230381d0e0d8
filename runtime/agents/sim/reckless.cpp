#include "runtime/agents/sim/reckless.hpp"

#include <utility>

#include "protocol/core/active_goal.hpp"
#include "protocol/motion/follower.hpp"

namespace fleetpact::agents {
namespace {

class RecklessRobot final : public Mind {
 public:
  RecklessRobot(RobotId id, Mission mission, const Setting& setting)
      : mission_(std::move(mission)), follower_(Follower::make(id, mission_.body, setting)) {}

  void sense(const Senses& senses, Effects& effects) override {
    follower_->sense(senses);
    const std::optional<ActiveGoal> active = active_goal(mission_, senses, true);
    if (!active) return;
    if (std::exchange(goal_, active->goal) != active->goal) {
      follower_->branch_off(
          Path::through(mission_.body.shape(), follower_->stopping_pose(), std::vector{active->goal}));
    }
    follower_->advance(follower_->path().length(), effects);
  }
  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}
  void set_mission(const Mission& mission) override { mission_ = mission; }

 private:
  Mission mission_;
  std::unique_ptr<Follower> follower_;
  std::optional<Point> goal_;
};

class Reckless final : public Method {
 public:
  explicit Reckless(Setting setting) : setting_(std::move(setting)) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch /*epoch*/) const override {
    return std::make_unique<RecklessRobot>(id, mission, setting_);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

 private:
  Setting setting_;
};

}  // namespace

MethodInfo reckless_method() {
  return {.name = "reckless",
          .options = {},
          .counters = {},
          .set_up = [](const Setting& setting) { return std::make_unique<Reckless>(setting); },
          .habitat = Habitat::plane,
          .abilities = {.live_goals = true, .any_body = true}};
}

}  // namespace fleetpact::agents
