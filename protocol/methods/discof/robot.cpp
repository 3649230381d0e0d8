#include "protocol/methods/discof/robot.hpp"

#include "protocol/core/active_goal.hpp"

namespace fleetpact::discof {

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
  arbiter_->submit(senses.tick, std::move(report), effects);
  obey(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  arbiter_->hear(round, inbox, effects);
  obey(effects);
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
