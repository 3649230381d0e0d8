#include "protocol/motion/lattice/docker.hpp"

#include <algorithm>

namespace fleetpact::lattice {

Docker::Docker(const Layout& layout, const Setting& setting, RobotId id, const Body& body)
    : layout_(layout),
      floor_(*setting.map.plane),
      id_(id),
      reach_(body.reach()),
      walker_(id, body, setting, layout.step_ticks) {}

void Docker::sense(const Senses& senses, std::optional<Point> goal, bool is_owed) {
  senses_ = &senses;
  here_ = layout_.nearest_cell(position());
  goal_ = goal;
  walker_.sense(senses);
  if (layout_.begins_step(senses.tick)) {
    docking_steps_ = is_owed && is_in_goals_cell() ? docking_steps_ + 1 : 0;
    // A walk that has not left the centre holds no other cell, so it lapses with its step.
    if (walk_ == Walk::along_an_edge && layout_.is_centred(position()) && walker_.can_halt()) walker_.halt();
  }
  settle();
}

void Docker::step_to(Cell next) {
  if (layout_.is_centred(position())) return walk(Walk::along_an_edge, layout_.lattice.centre(next));
  centred_until_ = after_courtesy();
  leans_until_ = {};
  settle();
}

Tick Docker::after_courtesy() const {
  constexpr std::int64_t kSteps = 3;
  return senses_->tick + (kSteps * layout_.step_ticks);
}

/// Between the grid method's moves, it heads for its dock or for the centre of its cell.
void Docker::settle() {
  const bool is_asked_aside = senses_->tick < leans_until_;
  const bool leans = !goal_ || is_asked_aside;
  const bool keeps_off =
      !is_asked_aside && (senses_->tick < centred_until_ || (goal_ && !is_in_goals_cell()));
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

void Docker::walk(Walk kind, Point place) {
  walk_ = kind;
  if (kind != Walk::to_a_dock || place == goal_) lean_.reset();
  walker_.walk_to(place, kind == Walk::along_an_edge ? Walker::IfBlocked::go_back : Walker::IfBlocked::wait);
}

std::optional<RoomRequest> Docker::request() const {
  if (walk_ == Walk::along_an_edge || !walker_.is_blocked()) return std::nullopt;
  // It asks for the place on its way at which a body is nearest.
  const Segment way{position(), walker_.destination()};
  const auto apart = [&](const SensedBody& body) { return distance(body.pose.position, way); };
  const auto nearest = std::ranges::min_element(senses_->bodies, {}, apart);
  const double share = nearest == senses_->bodies.end() ? 1 : way.share_nearest(nearest->pose.position);
  return RoomRequest{between(way.from, way.to, share), 2 * layout_.reach, false};
}

void Docker::heed(const RoomRequest& request, RobotId from, bool is_held_up) {
  if (!(distance(request.place, position()) < request.radius + kStandoff)) return;
  if (request.for_passage) {
    if (!insists()) centred_until_ = after_courtesy();
    return;
  }
  if (!gives_way_to(from, is_held_up)) return;
  leans_until_ = after_courtesy();
  const bool is_leaning = lean_ && !walker_.is_idle() && distance(walker_.destination(), *lean_) < kStandoff;
  if (is_leaning && distance(*lean_, request.place) >= request.radius) return;
  lean_ = place_clear_of(request);
  if (walk_ != Walk::along_an_edge && walker_.is_blocked() && walker_.can_halt()) walker_.halt();
}

/// Two goals may be too near each other to be touched at once. If both robots are trying, the lesser id wins.
bool Docker::gives_way_to(RobotId other, bool is_held_up) const {
  if (!goal_) return true;
  if (!is_in_goals_cell()) return is_held_up;
  const bool has_had_its_turn = docking_steps_ == 0 && (lean_ || walker_.is_idle());
  return has_had_its_turn || other < id_;
}

/// The nearest one that it can drive straight to, in its own cell if that has one.
std::optional<Point> Docker::place_clear_of(const RoomRequest& request) const {
  const Shape turning = Shape::disc(reach_);
  const double away = heading_of(position() - request.place);
  // A body that it stands against, as it may against the one that asks for room, lets it come no nearer.
  const auto is_open = [&](Point place) {
    const auto bars = [&](const SensedBody& body) {
      const Point towards = body.pose.position - position();
      return norm(towards) < request.radius + (4 * kStandoff) && dot(towards, place - position()) > 0;
    };
    return std::ranges::none_of(senses_->bodies, bars) && floor_.fits({turning, {position()}, {place}}, 0);
  };
  std::optional<Point> elsewhere;
  for (const double radius : {request.radius + (4 * kStandoff), 1.25 * request.radius}) {
    for (const double aside : {0.0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6, 0.9, -0.9}) {
      const Point place = request.place + (radius * direction_of(away + aside));
      if (!is_open(place)) continue;
      if (layout_.cell_of(place) == here_) return place;
      if (!elsewhere && layout_.dock_cell_of(place, {.radius = reach_}, floor_)) elsewhere = place;
    }
  }
  return elsewhere;
}

}  // namespace fleetpact::lattice
