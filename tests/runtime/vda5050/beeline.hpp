// A user's method, which knows only the installed header.
#pragma once

#include <fleetpact/fleetpact.hpp>

namespace user {

/// Drives straight at its goal, and waits for whatever is in the way.
class BeelineRobot final : public fleetpact::Mind {
 public:
  BeelineRobot(fleetpact::RobotId id, fleetpact::Mission mission, const fleetpact::Setting& setting)
      : mission_(std::move(mission)), follower_(fleetpact::Follower::make(id, mission_.body, setting)) {}

  void sense(const fleetpact::Senses& senses, fleetpact::Effects& effects) override {
    follower_->sense(senses);
    const auto active = fleetpact::active_goal(mission_, senses, true);
    if (!active) return;
    if (std::exchange(goal_, active->goal) != active->goal)
      follower_->branch_off(fleetpact::Path::through(mission_.body.shape(), follower_->stopping_pose(),
                                                     std::vector{active->goal}));
    follower_->advance(follower_->path().length(), effects);
  }
  void hear(fleetpact::Round /*round*/, std::span<const fleetpact::Packet> /*inbox*/,
            fleetpact::Effects& /*effects*/) override {}
  void set_mission(const fleetpact::Mission& mission) override { mission_ = mission; }

 private:
  fleetpact::Mission mission_;
  std::unique_ptr<fleetpact::Follower> follower_;
  std::optional<fleetpact::Point> goal_;
};

struct Beeline final : fleetpact::Method {
  explicit Beeline(fleetpact::Setting given) : setting(std::move(given)) {}

  std::unique_ptr<fleetpact::Mind> robot(fleetpact::RobotId id, const fleetpact::Mission& mission,
                                         fleetpact::Epoch /*epoch*/) const override {
    return std::make_unique<BeelineRobot>(id, mission, setting);
  }
  std::unique_ptr<fleetpact::Mind> arbiter(fleetpact::Epoch /*epoch*/) const override { return nullptr; }

  fleetpact::Setting setting;
};

inline fleetpact::MethodInfo beeline() {
  return {.name = "beeline",
          .options = {},
          .counters = {},
          .set_up = [](const fleetpact::Setting& setting) { return std::make_unique<Beeline>(setting); },
          .habitat = fleetpact::Habitat::plane,
          .abilities = {.live_goals = true, .any_body = true}};
}

}  // namespace user
