#include "protocol/methods/none/method.hpp"

#include "geometry/grid/distance_field.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/methods/none/in_the_plane.hpp"

namespace fleetpact::none {
namespace {

class HeedlessRobot final : public Mind {
 public:
  HeedlessRobot(const DistanceCache& distances, Mission mission, bool hold_goals)
      : distances_(distances), mission_(std::move(mission)), hold_goals_(hold_goals) {}

  void sense(const Senses& senses, Effects& effects) override {
    const std::optional<ActiveGoal> active = active_goal(mission_, senses, hold_goals_);
    if (!active) return;
    const Cell here = cell_at(senses.pose.position);
    const Cell goal = cell_at(active->goal);
    if (!to_goal_ || to_goal_->goal() != goal) to_goal_ = distances_.to(goal);
    const DistanceField& distance = *to_goal_;
    if (distance(here) == kUnreachable) {
      effects.outlook = Outlook{Outlook::Kind::unsolvable, senses.tick, "walls cut it off from its goal", {}};
    }
    for (const Cell next : distances_.grid().neighbours(here)) {
      if (distance(next) < distance(here)) effects.motion = Pose{centre_of(next), senses.pose.heading};
    }
  }

  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}

 private:
  const DistanceCache& distances_;
  Mission mission_;
  bool hold_goals_;
  std::shared_ptr<const DistanceField> to_goal_;
};

class NoCoordination final : public Method {
 public:
  explicit NoCoordination(const Setting& setting)
      : distances_(setting.map.grid), hold_goals_(setting.hold_goals) {}

  std::unique_ptr<Mind> robot(RobotId /*id*/, const Mission& mission, Epoch /*epoch*/) const override {
    return std::make_unique<HeedlessRobot>(distances_, mission, hold_goals_);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

 private:
  DistanceCache distances_;
  bool hold_goals_;
};

}  // namespace

MethodInfo method() {
  return {.name = "none",
          .options = {},
          .counters = {},
          .promises_arrival = false,
          .set_up =
              [](const Setting& setting) {
                return setting.map.plane ? in_the_plane(setting) : std::make_unique<NoCoordination>(setting);
              },
          .habitat = Habitat::either,
          .abilities = {.lanes = true}};
}

}  // namespace fleetpact::none
