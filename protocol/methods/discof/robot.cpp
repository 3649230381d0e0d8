#include "protocol/methods/discof/robot.hpp"

#include "geometry/hash.hpp"
#include "protocol/arbitration/central.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/methods/discof/local/local_arbiter.hpp"

namespace fleetpact::discof {

Robot::Robot(const Rules& rules, const Setting& setting, RobotId id, Mission mission, Epoch epoch)
    : mission_(std::move(mission)),
      hold_goals_(setting.hold_goals),
      salt_(static_cast<std::uint32_t>(hash_of(setting.seed, hash_bytes(mission_.name)))) {
  if (setting.arbiter == ArbiterKind::central) {
    arbiter_ = std::make_unique<CentralLink<Report, Ruling>>(epoch, rules.rounds);
  } else {
    arbiter_ = local_arbiter(rules, id, epoch, guard_.emplace(id, epoch, setting));
  }
}

void Robot::sense(const Senses& senses, Effects& effects) {
  Report report{.cell = cell_at(senses.pose.position),
                .goal = {},
                .can_move = senses.can_move,
                .salt = salt_,
                .bodies = {}};
  if (const std::optional<ActiveGoal> active = active_goal(mission_, senses, hold_goals_)) {
    report.goal = Goal{cell_at(active->goal), active->hold};
  }
  report.bodies.reserve(senses.bodies.size());
  for (const SensedBody& body : senses.bodies)
    report.bodies.push_back({body.id, cell_at(body.pose.position)});
  heading_ = senses.pose.heading;
  commanded_ = false;
  if (guard_) guard_->sense(senses);
  arbiter_->submit(senses.tick, std::move(report), effects);
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  arbiter_->hear(round, inbox, effects);
  obey(effects);
}

void Robot::set_mission(const Mission& mission) {
  mission_ = mission;
  outlook_.reset();
}

void Robot::obey(Effects& effects) {
  const Ruling* ruling = arbiter_->ruling();
  if (ruling == nullptr) return;
  if (ruling->step && !std::exchange(commanded_, true))
    effects.motion = Pose{centre_of(*ruling->step), heading_};
  if (ruling->outlook != outlook_) {
    outlook_ = ruling->outlook;
    effects.outlook = outlook_.value_or(Outlook{});
  }
}

}  // namespace fleetpact::discof
