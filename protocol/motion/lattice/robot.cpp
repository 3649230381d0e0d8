#include "protocol/motion/lattice/robot.hpp"

#include <algorithm>
#include <utility>

#include "protocol/core/active_goal.hpp"
#include "protocol/motion/legs.hpp"

namespace fleetpact::lattice {
namespace {

/// Steps without progress before a robot asks for room.
constexpr std::int64_t kPatience = 3;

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
      docker_(layout_, shared.setting, id, mission.body),
      grid_mind_(layout_,
                 shared.grid_method->robot(id, in_cells(if_dockable(mission, shared), layout_), epoch)) {
  take(mission);
}

void Robot::set_mission(const Mission& mission) {
  take(mission);
  grid_mind_.set_mission(in_cells(mission_, layout_));
}

void Robot::take(const Mission& mission) {
  mission_ = if_dockable(mission, shared_);
  to_goal_.reset();
  grid_outlook_ = {};
  cut_off_.reset();
  if (mission_.goals.size() < mission.goals.size())
    cut_off_ = {
        Outlook::Kind::stuck, {}, "its goal is too near a wall for the lattice; try a plane method", {}};
}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  const std::optional<ActiveGoal> active = active_goal(mission_, senses, shared_.setting.hold_goals);
  docker_.sense(senses, active ? std::optional(active->goal) : std::nullopt,
                senses.goals_reached < mission_.goals.size());
  if (layout_.begins_step(senses.tick)) {
    note_progress();
    grid_mind_.open(senses, docker_.here(), senses.can_move && docker_.is_idle() && !docker_.insists(),
                    effects);
    heed_grid_mind(effects);
  } else if (layout_.begins_step(senses.tick - 1)) {
    report(effects);
    ask_for_room(effects);
  }
  drive(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  for (const Packet& packet : inbox) {
    if (const RoomRequest* request = packet.message->as<RoomRequest>(Channel::motion))
      docker_.heed(*request, packet.from, vain_steps_ >= kPatience);
  }
  grid_mind_.hear(senses_->tick, round, inbox, effects);
  heed_grid_mind(effects);
}

void Robot::note_progress() {
  const std::optional<Point>& place = docker_.goal();
  const Cell goal = place ? layout_.nearest_cell(*place) : docker_.here();
  if (goal == docker_.here() || !to_goal_ || to_goal_->goal() != goal) {
    nearest_ = kUnreachable;
    vain_steps_ = 0;
  }
  if (goal == docker_.here()) return;
  if (!to_goal_ || to_goal_->goal() != goal) to_goal_ = shared_.distances.to(goal);
  const int steps = (*to_goal_)(docker_.here());
  if (steps == kUnreachable && !cut_off_) {
    const Plan plan = plan_leg(shared_.setting, mission_, current_leg(mission_, *senses_), senses_->pose);
    cut_off_ = outlook_without(plan, senses_->tick);
    if (plan.found()) cut_off_->reason = "its way is too narrow for the lattice; try a plane method";
  }
  if (cut_off_) return;
  vain_steps_ = steps < nearest_ ? 0 : vain_steps_ + 1;
  nearest_ = std::min(nearest_, steps);
}

void Robot::heed_grid_mind(Effects& effects) {
  if (effects.outlook) grid_outlook_ = *std::exchange(effects.outlook, std::nullopt);
  const std::optional<Cell> next = grid_mind_.take_move();
  if (!next || *next == docker_.here() || !docker_.is_idle()) return;
  docker_.step_to(*next);
  drive(effects);
}

void Robot::drive(Effects& effects) {
  docker_.drive(effects);
  if (docker_.goal() && docker_.is_on_the_lattice())
    docker_.follower().preview([this](Point end) { return way_on_from(end); }, effects);
}

/// A shortest one over the lattice to the goal, with few turns.
std::vector<Point> Robot::way_on_from(Point place) const {
  const Point goal = *docker_.goal();
  Cell cell = layout_.nearest_cell(place);
  const std::shared_ptr<const DistanceField> to_goal = shared_.distances.to(layout_.nearest_cell(goal));
  if ((*to_goal)(cell) == kUnreachable) return {};
  std::vector<Point> points;
  for (std::size_t heading = 0; cell != to_goal->goal();) {
    const Cell next = cell + kDirections[heading % kDirections.size()];
    if ((*to_goal)(next) >= (*to_goal)(cell)) {
      ++heading;
      continue;
    }
    cell = next;
    points.push_back(place = layout_.lattice.centre(cell));
  }
  if (distance(place, goal) > kGoalTolerance) points.push_back(goal);
  return points;
}

/// The grid mind may have given up over a robot that is merely docked. So that counts only after a spell of
/// requests for room. Then the robot mostly leaves the others in peace, so that they can arrive and the run
/// can end. Nor does it ask for room without a break while the grid mind waits in hope, as it does for a
/// stalled body.
bool Robot::is_resigned() const {
  if (hopeless_steps_ == 0) return vain_steps_ % (4 * kSpell) >= 2 * kSpell;
  return hopeless_steps_ % (4 * kSpell) >= kSpell;
}

void Robot::report(Effects& effects) {
  hopeless_steps_ = grid_outlook_.kind == Outlook::Kind::hopeful ? 0 : hopeless_steps_ + 1;
  if (cut_off_) cut_off_->as_of = senses_->tick;
  effects.outlook = cut_off_.value_or(hopeless_steps_ == 0 || is_resigned() ? grid_outlook_ : Outlook{});
}

void Robot::ask_for_room(Effects& effects) const {
  if (const std::optional<RoomRequest> request = docker_.request())
    effects.broadcast(*request, Channel::motion);
  if (vain_steps_ < kPatience || is_resigned()) return;
  effects.broadcast(
      RoomRequest{senses_->pose.position, static_cast<double>(vain_steps_) * layout_.lattice.pitch(), true},
      Channel::motion);
}

}  // namespace fleetpact::lattice
