#include "protocol/motion/vehicle/robot.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/floor_plan.hpp"
#include "protocol/motion/vehicle/mail.hpp"
#include "protocol/safety/plane_guard.hpp"

namespace fleetpact::vehicle {
namespace {

Point pushed_off(Point place, Point obstacle, double apart) {
  const double overlap = apart - distance(place, obstacle);
  return overlap > 0 ? place + ((overlap + kStandoff) * unit(place - obstacle)) : place;
}

}  // namespace

Body disc_for(Body body, double position_error) {
  body.radius = SafetyMargins(body, position_error).radius();
  body.footprint.reset();
  return body;
}

Point place_with_room(Point place, const SafetyMargins& margins, const FloorPlan& plan,
                      std::span<const BaseGuard::Neighbour> neighbours) {
  constexpr int kRounds = 16;
  const Point start = place;
  for (int round = 0; round < 2 * kRounds; ++round) {
    // A neighbour's mind may take itself to be nearer than its vehicle reports.
    for (const BaseGuard::Neighbour& other : round < kRounds ? neighbours : neighbours.first(0))
      place = pushed_off(place, other.place, margins.radius() + other.margins.radius() + other.margins.slack);
    place = pushed_off(place, plan.nearest_wall(place), margins.radius());
  }
  // With no more than its outline, since it may have no room for its error where it stands.
  return plan.fits({Shape::disc(margins.outline), {start}, {place}}, -kTouchDepth) ? place : start;
}

Robot::Robot(const Setting& setting, RobotId id, Epoch epoch, const Body& body, std::unique_ptr<Mind> mind)
    : setting_(setting),
      margins_(body, setting.vehicles->position_error),
      extender_(setting, id, epoch, margins_),
      mind_(std::move(mind)) {}

void Robot::sense(const Senses& senses, Effects& effects) {
  effects.dispatch = std::make_shared<const Dispatch>(extender_.open(senses));
  has_resigned_ = effects.dispatch->resigns;
  if (has_resigned_) return;
  has_woken_mind_ = has_woken_mind_ || (extender_.has_started() && make_room(senses));
  if (has_woken_mind_) {
    had_room_ = had_room_ || !is_cramped();
    show(senses);
    mind_->sense(view_, effects);
    has_resigned_ =
        effects.outlook && effects.outlook->kind == Outlook::Kind::stuck && had_room_ && is_cramped();
    if (has_resigned_) {
      // Its next life makes room first.
      effects.dispatch = std::make_shared<const Dispatch>(Dispatch{.must_stop = true, .resigns = true});
      effects.way = nullptr;
      return;
    }
    minds_wake_ = effects.wake;
    extender_.steer(std::exchange(effects.way, nullptr));
  }
  extender_.speak(Round{0}, effects);
}

/// Vehicles that are stopped on the way may stand nearer than a method has planned, or can plan from.
bool Robot::is_cramped() const {
  return std::ranges::any_of(extender_.neighbours(), [&](const BaseGuard::Neighbour& other) {
    return distance(extender_.place(), other.place) < margins_.radius() + other.margins.radius() - kStandoff;
  });
}

/// True once it has, or has tried for long enough.
bool Robot::make_room(const Senses& senses) {
  constexpr double kPatienceSeconds = 3;
  if (!sidestep_) {
    sidestep_ = {place_with_room(extender_.place(), margins_, *setting_.map.plane, extender_.neighbours()),
                 senses.tick + std::llround(kPatienceSeconds / setting_.tick_seconds)};
  }
  const Odometer& odometer = extender_.odometer();
  const Path line = line_through({extender_.place(), sidestep_->to});
  const bool stands = odometer.driven == odometer.released;
  const bool goes_on = stands && line.length() > kStandoff / 2 && senses.tick < sidestep_->until;
  extender_.steer(goes_on ? std::make_shared<const ClearedPath>(ClearedPath{line, line.length()}) : nullptr);
  return stands && !goes_on;
}

void Robot::show(const Senses& senses) {
  const Point place = extender_.place();
  view_.velocity =
      view_.odometer == nullptr ? Point{} : (place - view_.pose.position) / setting_.tick_seconds;
  view_.tick = senses.tick;
  view_.pose = {place};
  view_.can_move = senses.can_move && extender_.can_move();
  view_.goals_reached = senses.goals_reached;
  view_.odometer = &extender_.odometer();
  view_.bodies = senses.bodies;
  discs_.resize(senses.bodies.size());
  for (std::size_t at = 0; at < discs_.size(); ++at) {
    SensedBody& other = view_.bodies[at];
    discs_[at] = disc_for(*other.body, setting_.vehicles->position_error);
    other.body = &discs_[at];
    other.pose.heading = 0;
  }
}

void Robot::hear(Round round, std::span<const Packet> inbox, Effects& effects) {
  if (has_resigned_) return;
  std::vector<Packet> for_mind;
  for (const Packet& packet : inbox)
    Mail::is_in(*packet.message) ? extender_.hear(packet) : for_mind.push_back(packet);
  if (has_woken_mind_ && (!for_mind.empty() || (minds_wake_ && *minds_wake_ <= round))) {
    mind_->hear(round, for_mind, effects);
    minds_wake_ = effects.wake;
    if (effects.way) extender_.steer(std::exchange(effects.way, nullptr));
  }
  effects.wake = minds_wake_;
  extender_.speak(round, effects);
}

void Robot::sketch(Sketch& sketch) const {
  if (has_woken_mind_ && !has_resigned_) mind_->sketch(sketch);
  extender_.sketch(sketch);
}

}  // namespace fleetpact::vehicle
