#include "protocol/motion/vehicle/base_extender.hpp"

#include <algorithm>
#include <utility>

#include "protocol/core/sketch.hpp"
#include "protocol/motion/vehicle/mail.hpp"
#include "protocol/motion/vehicle/nodes.hpp"

namespace fleetpact::vehicle {
namespace {

constexpr double kAlarmSeconds = 1;
constexpr int kAsksInATick = 4;
/// In metres. Less than this of a longer claim is not worth a node.
constexpr double kLeastGain = 0.01;
constexpr double kRounding = 1e-5;
constexpr std::size_t kLongestHorizon = 500;

const AnchoredReport* anchored_report_in(const Senses& senses) {
  const auto* found = std::any_cast<const AnchoredReport*>(&senses.from_body);
  return found == nullptr ? nullptr : *found;
}

const Report& report_in(const Senses& senses) {
  const AnchoredReport* anchored = anchored_report_in(senses);
  return anchored != nullptr ? anchored->report : *std::any_cast<const Report*>(senses.from_body);
}

}  // namespace

BaseExtender::BaseExtender(const Setting& setting, RobotId id, Epoch epoch, const SafetyMargins& margins)
    : setting_(setting),
      epoch_(epoch),
      margins_(margins),
      dispatcher_(*setting.vehicles, epoch),
      guard_(id, epoch, margins),
      odometer_{.longest_base = margins.longest_base} {}

Dispatch BaseExtender::open(const Senses& senses) {
  const Report& report = report_in(senses);
  anchored_ = anchored_report_in(senses);
  if (report.orphaned > Tick{epoch_.value}) return {.must_stop = true, .resigns = true};
  now_ = senses.tick;
  asks_ = 0;
  next_ask_ = Round{0};
  dispatcher_.sense(report, senses.pose.position, seconds_since(Tick{}));
  look_around(senses);
  if (!has_started() && report.is_settled) {
    dispatcher_.start_here();
    line_ = line_through({dispatcher_.base().front().at});
  }
  if (!has_started()) return dispatcher_.speak(true);

  take_stock();
  const std::optional<RobotId> intruder = guard_.intruder_on(line_from(odometer_.driven));
  const bool is_alarmed = alarmed_ && seconds_since(alarmed_->at) <= kAlarmSeconds;
  stopped_by_ = is_alarmed ? alarmed_->by : intruder;
  if (stopped_by_ || !dispatcher_.can_extend()) guard_.withdraw();
  if (guard_.has_a_claim()) guard_.cut_claim(length_anchored(guard_.claimed()));
  release();

  Dispatch dispatch = dispatcher_.speak(stopped_by_.has_value());
  dispatch.stopped_by = stopped_by_;
  // Its base leads nowhere. The next life takes the vehicle from where it stands.
  dispatch.resigns =
      (intruder || dispatcher_.is_astray()) && report.is_settled && report.state.hindrance.empty();
  return dispatch;
}

void BaseExtender::look_around(const Senses& senses) {
  if (anchored_ != nullptr) return guard_.open(now_, senses.pose.position, anchored_->neighbours);
  std::vector<BaseGuard::Neighbour> neighbours;
  neighbours.reserve(senses.bodies.size());
  for (const SensedBody& other : senses.bodies) {
    neighbours.push_back({other.id, other.pose.position,
                          SafetyMargins(*other.body, setting_.vehicles->position_error),
                          std::ranges::count(report_in(senses).abandoned, other.id) > 0});
  }
  guard_.open(now_, senses.pose.position, std::move(neighbours));
}

double BaseExtender::length_anchored(const Path& line) const {
  if (anchored_ == nullptr) return line.length();
  double length = anchored_->anchors.empty() ? 0 : line.length();
  for (const Anchor& anchor : anchored_->anchors)
    length = std::min(length, anchor.length_covered(line, odometer_.released));
  return length;
}

std::any BaseExtender::to_body(Dispatch dispatch) const {
  if (anchored_ == nullptr) return dispatch;
  if (!has_started()) return AnchoredDispatch{std::move(dispatch)};
  Anchor anchor{*line_, odometer_.released - line_->length()};
  const double room = margins_.longest_base + margins_.stride - line_->length();
  if (way_ && way_->cleared > 0 && room > 0 && joins_base())
    anchor.line = line_->then(way_->path.slice(0, std::min(way_->cleared, room)));
  return AnchoredDispatch{std::move(dispatch), std::move(anchor)};
}

/// A way from anywhere else would add a line that nobody was asked about.
bool BaseExtender::joins_base() const {
  return line_->apart(way_->path.poses().front(), line_->poses().back()) < kRounding;
}

void BaseExtender::take_stock() {
  odometer_.driven = dispatcher_.driven();
  line_ = line_from(dispatcher_.base().front().mark);
  guard_.hold(*line_);
}

void BaseExtender::release() {
  std::optional<BaseGuard::Outcome> outcome = guard_.settle();
  if (!outcome) return;
  odometer_.held_up_by = std::move(outcome->objectors);
  if (!odometer_.held_up_by.empty() && outcome->length < kLeastGain) return;
  const Path gain = way_->path.slice(0, outcome->length);
  std::vector<Waypoint> nodes = nodes_along(gain, margins_.stride);
  if (nodes.empty()) return;
  for (Waypoint& node : nodes) node.mark += odometer_.released;
  std::vector<Point> horizon;
  for (const Waypoint& node :
       nodes_along(way_->path.slice(outcome->length, way_->path.length()), kInfinity)) {
    if (horizon.size() < kLongestHorizon) horizon.push_back(node.at);
  }
  dispatcher_.extend(nodes, std::move(horizon));
  odometer_.released = nodes.back().mark;
  line_ = line_->then(gain);
  guard_.hold(*line_);
  extended_ = now_;
}

void BaseExtender::steer(std::optional<ClearedPath> way) {
  way_ = std::move(way);
  if (!way_ || way_->cleared == 0 || !joins_base()) {
    odometer_.held_up_by.clear();
    return guard_.withdraw();
  }
  guard_.keep_to(way_->path, way_->cleared);
  if (!guard_.has_a_claim()) claim();
}

void BaseExtender::claim() {
  if (stopped_by_ || !dispatcher_.can_extend()) return;
  double length = std::min(way_->cleared, margins_.longest_base - line_->length());
  if (anchored_ != nullptr && length > 0) {
    const double allowed = length_anchored(way_->path.slice(0, length));
    if (allowed + kRounding < length) length = allowed < kLeastGain ? 0 : allowed;
  }
  // Lesser gains are gathered for a while, or every tick would make an update and a node.
  const bool is_urgent =
      odometer_.driven == odometer_.released ||
      (length == way_->cleared && seconds_since(extended_) >= SafetyMargins::kStrideSeconds / 2);
  if (length <= 0 || (length < 0.9 * margins_.stride && !is_urgent)) return;
  guard_.claim(way_->path.slice(0, length));
  next_ask_ = Round{0};
}

void BaseExtender::hear(const Packet& packet) {
  const Mail* mail = packet.message->as<Mail>(Channel::body);
  if (mail == nullptr) return;
  if (const auto* ask = std::get_if<BaseGuard::Ask>(mail)) {
    if (const auto consent = guard_.answer(packet.from, packet.epoch, packet.sent, *ask))
      consents_.emplace_back(packet.from, *consent);
  } else if (const auto* consent = std::get_if<BaseGuard::Consent>(mail)) {
    guard_.receive(packet.from, *consent);
  } else {
    heed_alarm(packet.from, packet.sent);
  }
}

void BaseExtender::heed_alarm(RobotId from, Tick sent) {
  const auto stray = std::ranges::find(neighbours(), from, &BaseGuard::Neighbour::id);
  if (!has_started() || stray == neighbours().end()) return;
  const Point nearest = line_->pose_at(line_->nearest({stray->place})).position;
  if (distance(nearest, stray->place) > setting_.vehicles->range || (alarmed_ && alarmed_->at > sent)) return;
  alarmed_ = {from, sent};
}

void BaseExtender::speak(Round round, Effects& effects) {
  if (round.value >= setting_.rounds) return;  // Nobody would hear it, so it waits for the next tick.
  for (const auto& [to, consent] : std::exchange(consents_, {}))
    effects.send(to, Mail{consent}, Channel::body);
  if (round == Round{0} && dispatcher_.is_astray()) effects.broadcast(Mail{Alarm{}}, Channel::body);
  std::optional<BaseGuard::Ask> ask = asks_ < kAsksInATick ? guard_.ask() : std::nullopt;
  if (!ask) return;
  if (round >= next_ask_) {
    effects.broadcast(Mail{std::move(*ask)}, Channel::body);
    ++asks_;
    next_ask_ = round + 2;
  }
  effects.wake_by(next_ask_);
}

void BaseExtender::sketch(Sketch& sketch) const {
  if (!has_started()) {
    sketch.waiting_for = "its vehicle to stand still";
    return;
  }
  if (line_->length() > 0) sketch.draw(Figure::Kind::arrow, "bases", points_of(*line_));
  if (odometer_.held_up_by.empty()) return;
  sketch.waiting_for = "consent to extend its base";
  sketch.waiting_on = odometer_.held_up_by;
}

}  // namespace fleetpact::vehicle
