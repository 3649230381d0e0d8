#include "runtime/agents/floor_view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/vda5050/bodies.hpp"

namespace fleetpact::agents {
namespace {

constexpr double kAnchorAllowance = 10 * vehicle::Anchor::kTolerance;

Segment stretch_at(const std::vector<Point>& line, std::size_t at) {
  return {line[at], line[std::min(at + 1, line.size() - 1)]};
}

double distance_to_line(Point place, const std::vector<Point>& line) {
  double least = kInfinity;
  for (std::size_t at = 0; at < line.size(); ++at)
    least = std::min(least, distance(place, stretch_at(line, at)));
  return least;
}

double farthest_of(const std::vector<Point>& line, Point place) {
  double most = 0;
  for (const Point point : line) most = std::max(most, distance(point, place));
  return most;
}

/// A vehicle only drives forward, so it is done with all before the first place where it may be.
std::vector<Point> line_left(const std::vector<Point>& line, Point place, double slack) {
  for (std::size_t at = 0; at + 1 < line.size(); ++at) {
    const Segment stretch = stretch_at(line, at);
    if (distance(place, stretch) > slack) continue;
    const Point nearest = stretch.nearest(place);
    const double back = std::min(slack, distance(nearest, stretch.from));
    std::vector<Point> left{nearest + (back * unit(stretch.from - stretch.to))};
    left.insert(left.end(), line.begin() + static_cast<std::ptrdiff_t>(at) + 1, line.end());
    return left;
  }
  return line;
}

}  // namespace

FloorView::Known* FloorView::entry(const std::string& vehicle) {
  if (vehicles_.size() < 2 * kMaxVehicles || vehicles_.contains(vehicle)) return &vehicles_[vehicle];
  has_overflowed_ = true;
  return nullptr;
}

void FloorView::expect(const std::string& vehicle, const std::string& robot, const Body& body) {
  Known* known = entry(vehicle);
  if (known == nullptr || vehicle == kArbiterRobot) return;
  known->is_expected = true;
  known->robot = robot;
  // Its own agent's word on its body counts for more.
  if (!known->heard) known->body = body;
  largest_.radius = std::max(largest_.radius, body.reach());
  largest_.speed = std::max(largest_.speed, body.speed);
}

void FloorView::remove(const std::string& vehicle, Version through) {
  Known* known = entry(vehicle);
  if (known == nullptr) return;
  known->removed = std::max(known->removed.value_or(through), through);
  if (known->heard && known->heard->notice.version > through) return;
  known->is_expected = false;
  known->heard.reset();
  known->anchor.clear();
  known->place.reset();
}

void FloorView::reconnect(double proven, double now) {
  for (auto& [vehicle, known] : vehicles_) {
    if (!known.anchor.empty()) {
      known.place = known.anchor.front();
      known.blind = 0;
    }
    known.anchor.clear();
    known.blind += now - proven;
  }
}

void FloorView::hear(const Notice& notice, bool is_retained, double now) {
  Known* known = entry(notice.vehicle);
  if (known == nullptr || (is_retained && known->removed && notice.version <= *known->removed)) return;
  // A broker that was restored from a file may have kept an old one.
  if (is_retained && known->anchored > notice.version) return;
  if (!is_retained || !known->heard) known->heard = {notice, is_retained ? -kInfinity : now};
  expect(notice.vehicle, notice.robot, notice.body);
  known->body = notice.body;
  if (notice.anchor.empty()) return;
  known->anchor = notice.anchor;
  known->anchored = notice.version;
  known->rests = false;
  if (known->place && known->blind == 0 && now - known->placed < kSilence) return;
  known->place = notice.status.position.value_or(notice.anchor.front());
  known->velocity = {};
  known->blind = 0;
}

void FloorView::hear(const std::string& vehicle, const vehicle::State& state, double now) {
  if (!state.pose) return;
  see(vehicle, state.pose->position, now);
  Known* known = entry(vehicle);
  if (known == nullptr || state.is_driving) return;
  known->velocity = {};
  known->rests = true;
}

void FloorView::see(const std::string& vehicle, Point place, double now) {
  constexpr double kLeastInterval = 0.1;
  Known* known = entry(vehicle);
  if (known == nullptr) return;
  if (known->place && *known->place != place) {
    known->velocity = (place - *known->place) / std::max(kLeastInterval, now - known->placed);
    known->rests = false;
  }
  known->place = place;
  known->placed = now;
  known->blind = 0;
}

BaseGuard::Bound FloorView::bound_of(const Known& known, const SafetyMargins& margins) const {
  const Point place = *known.place;
  if (known.anchor.empty())
    return {{place}, margins.sphere() + (known.blind * known.body.value_or(largest_).speed)};
  const double width = margins.width() + kAnchorAllowance;
  // A position may be from the edge before its anchor. Farther off than that, the vehicle has strayed.
  const double off = distance_to_line(place, known.anchor);
  if (off > margins.slack + (known.rests ? 0 : margins.stride))
    return {{place}, std::max(margins.sphere(), farthest_of(known.anchor, place) + width)};
  return {known.rests ? line_left(known.anchor, place, margins.slack) : known.anchor, width, true};
}

RobotId FloorView::id_in(const std::string& vehicle, const Known& known) {
  return id_of(known.robot.empty() ? vehicle : known.robot);
}

FloorView::Surroundings FloorView::look(Point place, const SafetyMargins& margins, double range, double now) {
  Surroundings seen;
  if (has_overflowed_) seen.hazard = "the broker has too many vehicles to keep track of";
  for (auto& [vehicle, known] : vehicles_) {
    if (!known.place && known.is_expected) {
      seen.hazard = fmt::format(
          "nobody knows where the vehicle of robot '{}' is; switch it on, or use `control remove`",
          known.robot);
    }
    if (!known.place) continue;
    known.shown = known.body.value_or(largest_);
    const SafetyMargins theirs(known.shown, error_);
    BaseGuard::Bound bound = bound_of(known, theirs);
    const bool is_in_range = distance(place, *known.place) <= range;
    if (!is_in_range && distance_to_line(place, bound.line) > margins.sphere() + bound.width) continue;
    SensedBody body{id_in(vehicle, known), {*known.place}, known.velocity, &known.shown};
    // Nobody will consent to a way through its bound, so the mind is shown a body that fills it.
    const Point centre = between(bound.line.front(), bound.line.back(), 0.5);
    const double radius = farthest_of(bound.line, centre) + bound.width;
    if (!is_up(vehicle, now) && radius > theirs.radius() && radius <= range &&
        distance(place, centre) > radius + margins.radius()) {
      known.shown.footprint.reset();
      known.shown.radius = radius - theirs.slack;
      body = {body.id, {centre}, {}, &known.shown};
    }
    if (is_in_range) seen.bodies.push_back(body);
    seen.neighbours.push_back({body.id, *known.place, theirs, false, std::move(bound)});
  }
  std::ranges::sort(seen.bodies, {}, &SensedBody::id);
  return seen;
}

std::vector<std::string> FloorView::vehicles_near(Point place, double reach) const {
  std::vector<std::string> vehicles;
  for (const auto& [vehicle, known] : vehicles_) {
    if (known.place && distance(place, *known.place) <= reach) vehicles.push_back(vehicle);
  }
  return vehicles;
}

std::vector<std::string> FloorView::unplaced() const {
  std::vector<std::string> vehicles;
  for (const auto& [vehicle, known] : vehicles_) {
    if (known.place ? known.blind > 0 : known.is_expected) vehicles.push_back(vehicle);
  }
  return vehicles;
}

bool FloorView::has_seen(const std::string& vehicle, Version anchor) const {
  const auto found = vehicles_.find(vehicle);
  return found != vehicles_.end() && found->second.place && found->second.anchored.life == anchor.life &&
         found->second.anchored >= anchor;
}

const FloorView::Heard* FloorView::heard(const std::string& vehicle) const {
  const auto found = vehicles_.find(vehicle);
  return found == vehicles_.end() || !found->second.heard ? nullptr : &*found->second.heard;
}

bool FloorView::is_up(const std::string& vehicle, double now) const {
  const Heard* last = heard(vehicle);
  return last != nullptr && now - last->at <= kSilence;
}

std::optional<Point> FloorView::place_of(const std::string& vehicle) const {
  const auto found = vehicles_.find(vehicle);
  return found == vehicles_.end() ? std::nullopt : found->second.place;
}

std::string FloorView::name_of(RobotId robot) const {
  for (const auto& [vehicle, known] : vehicles_) {
    if (id_in(vehicle, known) == robot) return known.robot.empty() ? vehicle : known.robot;
  }
  return "another";
}

}  // namespace fleetpact::agents
