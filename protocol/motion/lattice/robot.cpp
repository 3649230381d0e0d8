#include "protocol/motion/lattice/robot.hpp"

#include <algorithm>

#include "protocol/core/active_goal.hpp"

namespace fleetpact::lattice {
namespace {

Mission in_cells(Mission mission, const Layout& layout) {
  mission.start.position = centre_of(layout.nearest_cell(mission.start.position));
  for (Point& goal : mission.goals) goal = centre_of(layout.nearest_cell(goal));
  mission.depart = layout.first_step_from(mission.depart);
  return mission;
}

/// A goal that is posted to a live fleet had no say in how the lattice was laid.
Mission if_dockable(Mission mission, const Shared& shared) {
  const auto has_dock_cell = [&](Point goal) {
    return shared.layout.dock_cell_of(goal, mission.body, *shared.setting.map.plane).has_value();
  };
  if (!std::ranges::all_of(mission.goals, has_dock_cell)) mission.goals.clear();
  return mission;
}

}  // namespace

Robot::Robot(const Shared& shared, RobotId id, const Mission& mission, Epoch epoch)
    : shared_(shared),
      layout_(shared.layout),
      mission_(if_dockable(mission, shared)),
      walker_(id, mission.body, shared.setting, layout_.step_ticks),
      grid_mind_(layout_, shared.grid_method->robot(id, in_cells(mission_, layout_), epoch)) {}

void Robot::set_mission(const Mission& mission) {
  mission_ = if_dockable(mission, shared_);
  grid_mind_.set_mission(in_cells(mission_, layout_));
}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  walker_.sense(senses);
  const bool begins_step = layout_.begins_step(senses.tick);
  // A walk that has not left the centre holds no other cell, so it lapses with its step.
  const bool lapses = begins_step && layout_.is_centred(position()) && walker_.is_blocked();
  if (lapses && walker_.can_halt()) walker_.halt();
  if (begins_step) {
    grid_mind_.open(senses, layout_.nearest_cell(position()), senses.can_move && walker_.is_idle(), effects);
    heed_grid_mind(effects);
  } else if (walker_.is_idle()) {
    settle();
  }
  walker_.drive(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  grid_mind_.hear(senses_->tick, round, inbox, effects);
  heed_grid_mind(effects);
}

void Robot::settle() {
  const std::optional<ActiveGoal> active = active_goal(mission_, *senses_, shared_.setting.hold_goals);
  const Cell here = layout_.nearest_cell(position());
  if (active && layout_.nearest_cell(active->goal) == here && senses_->tick >= centred_until_) {
    if (distance(active->goal, position()) > kGoalTolerance)
      walker_.walk_to(active->goal, Walker::IfBlocked::go_back);
  } else if (!layout_.is_centred(position())) {
    walker_.walk_to(layout_.lattice.centre(here), Walker::IfBlocked::wait);
  }
}

/// A body that is off its centre first returns there, and the move lapses.
void Robot::heed_grid_mind(Effects& effects) {
  constexpr std::int64_t kStepsCentred = 3;
  const std::optional<Cell> next = grid_mind_.take_move();
  if (!next || *next == layout_.nearest_cell(position()) || !walker_.is_idle()) return;
  if (layout_.is_centred(position())) {
    walker_.walk_to(layout_.lattice.centre(*next), Walker::IfBlocked::go_back);
  } else {
    centred_until_ = senses_->tick + (kStepsCentred * layout_.step_ticks);
    settle();
  }
  walker_.drive(effects);
}

}  // namespace fleetpact::lattice
