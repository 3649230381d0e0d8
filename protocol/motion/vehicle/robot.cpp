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

Body disc_for(Body body, double position_error) {
  body.radius = SafetyMargins(body, position_error).radius();
  body.footprint.reset();
  return body;
}

/// A place near `place` for that disc which is clear of the walls, and of the neighbours as far as it can be.
Point place_with_room(Point place, const SafetyMargins& margins, const FloorPlan& plan,
                      std::span<const BaseGuard::Neighbour> neighbours = {}) {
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

std::optional<ClearedPath> take_cleared_path(Effects& effects) {
  std::any command = std::exchange(effects.to_body, {});
  auto* cleared = std::any_cast<ClearedPath>(&command);
  return cleared == nullptr ? std::nullopt : std::optional(std::move(*cleared));
}

}  // namespace

Mission as_a_disc(Mission mission, const Setting& setting) {
  const double error = setting.vehicles->position_error;
  mission.start = {
      place_with_room(mission.start.position, SafetyMargins(mission.body, error), *setting.map.plane)};
  mission.body = disc_for(mission.body, error);
  return mission;
}

Robot::Robot(const Setting& setting, RobotId id, Epoch epoch, const Body& body, std::unique_ptr<Mind> mind)
    : setting_(setting),
      margins_(body, setting.vehicles->position_error),
      extender_(setting, id, epoch, margins_),
      mind_(std::move(mind)) {}

void Robot::sense(const Senses& senses, Effects& effects) {
  Dispatch dispatch = extender_.open(senses);
  has_woken_mind_ = has_woken_mind_ || (!dispatch.resigns && extender_.has_started() && make_room(senses));
  if (has_woken_mind_ && !dispatch.resigns) {
    had_room_ = had_room_ || !is_cramped();
    show(senses);
    mind_.sense(view_, effects);
    if (effects.outlook && effects.outlook->kind == Outlook::Kind::stuck && had_room_ && is_cramped()) {
      dispatch = {.must_stop = true, .resigns = true};  // Its next life makes room first.
    } else {
      extender_.steer(take_cleared_path(effects));
    }
  }
  has_resigned_ = dispatch.resigns;
  if (!has_resigned_) extender_.speak(Round{0}, effects);
  effects.to_body = extender_.to_body(std::move(dispatch));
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
  extender_.steer(goes_on ? std::optional(ClearedPath{line, line.length()}) : std::nullopt);
  return stands && !goes_on;
}

void Robot::show(const Senses& senses) {
  const Point place = extender_.place();
  view_.velocity =
      !view_.from_body.has_value() ? Point{} : (place - view_.pose.position) / setting_.tick_seconds;
  view_.tick = senses.tick;
  view_.pose = {place};
  view_.can_move = senses.can_move && extender_.can_move();
  view_.goals_reached = senses.goals_reached;
  view_.from_body = &extender_.odometer();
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
    packet.message->channel() == Channel::body ? extender_.hear(packet) : for_mind.push_back(packet);
  if (has_woken_mind_) mind_.hear(round, for_mind, effects);
  if (std::optional<ClearedPath> cleared = take_cleared_path(effects)) extender_.steer(std::move(cleared));
  extender_.speak(round, effects);
}

void Robot::sketch(Sketch& sketch) const {
  if (has_woken_mind_ && !has_resigned_) mind_.sketch(sketch);
  extender_.sketch(sketch);
}

}  // namespace fleetpact::vehicle
