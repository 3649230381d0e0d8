#include "protocol/lattice/robot.hpp"

#include <algorithm>
#include <utility>

#include "protocol/errand.hpp"
#include "protocol/plane/legs.hpp"

namespace fleetpact::lattice {
namespace {

/// Steps without progress before a robot pleads.
constexpr std::int64_t kPatience = 3;
/// Steps for which a robot keeps off its dock after a plea.
constexpr std::int64_t kCourtesy = 3;
/// Steps for which it tries one thing before it tries another.
constexpr std::int64_t kSpell = 32;

Cell cell_of(Point place, const Layout& layout) {
  return layout.cell_of(place).value_or(cell_at(layout.lattice.in_cells(place)));
}

Mission in_cells(Mission mission, const Layout& layout) {
  mission.start.position = centre_of(cell_of(mission.start.position, layout));
  for (Point& goal : mission.goals) goal = centre_of(cell_of(goal, layout));
  mission.depart = layout.first_step_from(mission.depart);
  return mission;
}

/// A goal that is posted to a live fleet had no say in how the lattice was laid.
Mission if_dockable(Mission mission, const Commons& commons) {
  const auto has_berth = [&](Point goal) {
    return commons.layout.berth_of(goal, mission.body, *commons.setting.map.plane).has_value();
  };
  if (!std::ranges::all_of(mission.goals, has_berth)) mission.goals.clear();
  return mission;
}

}  // namespace

Robot::Robot(const Commons& commons, RobotId id, const Mission& mission, Epoch epoch)
    : commons_(commons),
      layout_(commons.layout),
      id_(id),
      mission_(if_dockable(mission, commons)),
      walker_(id, mission.body, commons.setting, layout_.step_ticks),
      guest_(layout_, commons.grid_method->robot(id, in_cells(mission_, layout_), epoch)) {
  if (mission_.goals.size() < mission.goals.size())
    cut_off_ = {
        Outlook::Kind::stuck, {}, "its goal is too near a wall for the lattice; try a plane method", {}};
}

void Robot::sense(const Senses& senses, Effects& effects) {
  senses_ = &senses;
  here_ = cell_of(position(), layout_);
  walker_.sense(senses);
  const std::optional<Errand> errand = current_errand(mission_, senses, commons_.setting.hold_goals);
  goal_ = errand ? std::optional(errand->goal) : std::nullopt;
  // A walk that has not left the centre holds no other cell, so it lapses with its step.
  if (layout_.begins_step(senses.tick) && layout_.is_centred(position()) && walker_.can_halt() &&
      walk_ == Walk::along_an_edge) {
    walker_.halt();
  }
  settle();
  if (layout_.begins_step(senses.tick)) {
    note_progress();
    guest_.open(senses, here_, senses.can_move && walker_.is_idle() && !insists_on_docking(), effects);
    heed_guest(effects);
  } else if (layout_.begins_step(senses.tick - 1)) {
    report(effects);
    plead(effects);
  }
  drive(effects);
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  for (const Packet& packet : inbox) {
    if (layout_.begins_step(packet.sent)) continue;
    if (const Plea* plea = packet.message->as<Plea>()) heed(*plea, packet.from);
  }
  guest_.hear(senses_->tick, round, inbox, effects);
  heed_guest(effects);
}

void Robot::note_progress() {
  const Cell goal = goal_ ? cell_of(*goal_, layout_) : here_;
  const bool is_docking = goal_ && goal == here_ && senses_->goals_reached < mission_.goals.size();
  docking_steps_ = is_docking ? docking_steps_ + 1 : 0;
  if (goal == here_ || !to_goal_ || to_goal_->goal() != goal) {
    nearest_ = kUnreachable;
    vain_steps_ = 0;
  }
  if (goal == here_) return;
  if (!to_goal_ || to_goal_->goal() != goal) to_goal_ = commons_.distances.to(goal);
  const int steps = (*to_goal_)(here_);
  if (steps == kUnreachable && !cut_off_) {
    const Plan plan = plan_leg(commons_.setting, mission_, current_leg(mission_, *senses_), senses_->pose);
    cut_off_ = outlook_without(plan, senses_->tick);
    if (plan.found()) cut_off_->reason = "its way is too narrow for the lattice; try a plane method";
  }
  if (cut_off_) return;
  vain_steps_ = steps < nearest_ ? 0 : vain_steps_ + 1;
  nearest_ = std::min(nearest_, steps);
}

void Robot::heed_guest(Effects& effects) {
  if (effects.outlook) guests_outlook_ = *std::exchange(effects.outlook, std::nullopt);
  const std::optional<Cell> next = guest_.take_move();
  if (!next || *next == here_ || !walker_.is_idle()) return;
  if (layout_.is_centred(position())) {
    walk(Walk::along_an_edge, layout_.lattice.centre(*next));
  } else {
    stay_centred();
    settle();
  }
  drive(effects);
}

/// An outside vehicle is told the rest of the way too: a shortest one over the lattice, with few turns.
void Robot::drive(Effects& effects) {
  walker_.drive(effects);
  if (!effects.way || !goal_ || walk_ == Walk::to_a_dock) return;
  std::vector<Pose> poses = effects.way->path.poses();
  Cell cell = cell_of(poses.back().position, layout_);
  const std::shared_ptr<const DistanceField> to_goal = commons_.distances.to(cell_of(*goal_, layout_));
  if ((*to_goal)(cell) == kUnreachable) return;
  for (std::size_t heading = 0; cell != to_goal->goal();) {
    const Cell next = cell + kDirections[heading % kDirections.size()];
    if ((*to_goal)(next) >= (*to_goal)(cell)) {
      ++heading;
      continue;
    }
    cell = next;
    poses.push_back({layout_.lattice.centre(cell)});
  }
  if (distance(poses.back().position, *goal_) > kGoalTolerance) poses.push_back({*goal_});
  effects.way = std::make_shared<const vehicle::Way>(vehicle::Way{{poses, 0}, effects.way->cleared});
}

/// Between the guest's moves, it heads for its dock or for the centre of its cell.
void Robot::settle() {
  const bool leans = !goal_ || senses_->tick < leans_until_;
  const bool keeps_off = senses_->tick < centred_until_ || (!leans && cell_of(*goal_, layout_) != here_);
  if (keeps_off && walk_ == Walk::to_a_dock && walker_.can_halt()) walker_.halt();
  if (!walker_.is_idle()) return;
  if (keeps_off) {
    if (!layout_.is_centred(position())) walk(Walk::to_the_centre, layout_.lattice.centre(here_));
    return;
  }
  const std::optional<Point> dock = leans ? lean_ : goal_;
  if (!dock || distance(*dock, position()) <= (leans ? kStandoff : kGoalTolerance)) return;
  const auto is_passing = [&](const SensedBody& body) {
    return body.velocity != Point{} && distance(body.pose.position, *dock) < 2 * layout_.lattice.pitch();
  };
  // Just after a step has begun, it can tell who is about to pass.
  if (layout_.begins_step(senses_->tick - 1) && std::ranges::none_of(senses_->bodies, is_passing)) {
    walk(Walk::to_a_dock, *dock);
  }
}

void Robot::walk(Walk kind, Point place) {
  walk_ = kind;
  if (kind != Walk::to_a_dock || place == goal_) lean_.reset();
  walker_.walk_to(place, kind == Walk::along_an_edge ? Walker::IfBlocked::go_back : Walker::IfBlocked::wait);
}

/// The guest may have given up over a robot that is merely docked. So that counts only after a spell of
/// pleas. Then the robot mostly leaves the others in peace, so that they can arrive and the run can end.
/// Nor does it plead without a break while the guest waits in hope, as it does for a stalled body.
bool Robot::is_resigned() const {
  if (hopeless_steps_ == 0) return vain_steps_ % (4 * kSpell) >= 2 * kSpell;
  return hopeless_steps_ % (4 * kSpell) >= kSpell;
}

void Robot::report(Effects& effects) {
  hopeless_steps_ = guests_outlook_.kind == Outlook::Kind::hopeful ? 0 : hopeless_steps_ + 1;
  if (cut_off_) cut_off_->as_of = senses_->tick;
  effects.outlook = cut_off_.value_or(hopeless_steps_ == 0 || is_resigned() ? guests_outlook_ : Outlook{});
}

void Robot::plead(Effects& effects) const {
  if (walk_ != Walk::along_an_edge && walker_.is_blocked()) {
    effects.broadcast(Plea{walker_.destination(), 2 * layout_.reach, false});
  }
  if (vain_steps_ < kPatience || is_resigned()) return;
  effects.broadcast(Plea{position(), static_cast<double>(vain_steps_) * layout_.lattice.pitch(), true});
}

void Robot::heed(const Plea& plea, RobotId from) {
  if (!(distance(plea.place, position()) < plea.radius + kStandoff)) return;
  if (plea.for_passage) {
    if (!insists_on_docking()) stay_centred();
    return;
  }
  // Its own goal may be too near that place for both to be touched at once.
  if (goal_ && (docking_steps_ > 0 ? id_ < from : vain_steps_ < kPatience)) return;
  leans_until_ = after_courtesy();
  const bool is_leaning = lean_ && !walker_.is_idle() && distance(walker_.destination(), *lean_) < kStandoff;
  if (is_leaning && distance(*lean_, plea.place) >= plea.radius) return;
  lean_ = place_clear_of(plea);
  if (walk_ == Walk::to_a_dock && walker_.is_blocked() && walker_.can_halt()) walker_.halt();
}

/// Pleas and pushes may never end, so a goal that it has yet to touch comes first for half of the time.
bool Robot::insists_on_docking() const { return docking_steps_ > 0 && docking_steps_ % kSpell <= kSpell / 2; }

Tick Robot::after_courtesy() const { return senses_->tick + (kCourtesy * layout_.step_ticks); }

void Robot::stay_centred() { centred_until_ = after_courtesy(); }

/// The nearest one in its own cell that it can drive straight to.
std::optional<Point> Robot::place_clear_of(const Plea& plea) const {
  const Shape turning = Shape::disc(mission_.body.reach());
  const double away = heading_of(position() - plea.place);
  for (const double aside : {0.0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6}) {
    const Point place = plea.place + ((plea.radius + (4 * kStandoff)) * direction_of(away + aside));
    if (layout_.cell_of(place) == here_ &&
        commons_.setting.map.plane->fits({turning, {position()}, {place}}, 0)) {
      return place;
    }
  }
  return std::nullopt;
}

}  // namespace fleetpact::lattice
