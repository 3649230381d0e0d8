#include "protocol/motion/simulated_follower.hpp"

#include <algorithm>

#include "geometry/plane/bisect.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "protocol/motion/clearance.hpp"

namespace fleetpact {
namespace {

constexpr double kRounding = 1e-10;

/// `s` moved towards `end` by at most `length`.
double towards(double s, double end, double length) { return std::clamp(end, s - length, s + length); }

/// The pose that starts the stretch on which a body leaves `s` towards `end`, and the arc length at which
/// it leaves that stretch, or `end`.
std::pair<std::size_t, double> stretch_from(const Path& path, double s, double end) {
  std::size_t index = path.index_at(s);
  if (end > s) return {index, std::min(end, path.arcs()[index + 1])};
  if (path.arcs()[index] == s) --index;
  return {index, std::max(end, path.arcs()[index])};
}

/// The shares of `stretch` between which it is in a disc.
std::optional<std::pair<double, double>> part_within(const Segment& stretch, Point centre, double radius) {
  const double length = distance(stretch.from, stretch.to);
  const Point offset = centre - stretch.from;
  if (length < kRounding)
    return norm(offset) <= radius + kRounding ? std::optional(std::pair(0.0, 1.0)) : std::nullopt;
  const Point along = (stretch.to - stretch.from) / length;
  const double aside = cross(along, offset);
  if (std::abs(aside) > radius) return std::nullopt;
  const double half = std::sqrt((radius * radius) - (aside * aside));
  const double first = dot(along, offset) - half;
  const double last = dot(along, offset) + half;
  if (first > length + kRounding || last < -kRounding) return std::nullopt;
  return std::pair(std::clamp(first / length, 0.0, 1.0), std::clamp(last / length, 0.0, 1.0));
}

/// Whether a polygon would cut across a bend in a direction that it faces at neither end of the step.
bool slides(const Step& step) {
  constexpr double kMostSlip = 0.25;
  const Point move = step.to.position - step.from.position;
  const auto slips = [&](const Pose& pose) {
    return std::abs(cross(direction_of(pose.heading), move)) > (kMostSlip * norm(move)) + kRounding;
  };
  return !step.shape.is_disc() && slips(step.from) && slips(step.to);
}

}  // namespace

SimulatedFollower::SimulatedFollower(std::optional<RobotId> self, const Body& body, double tick_seconds,
                                     const FloorPlan* plan, double sensor_error, const LaneMap* lanes)
    : dynamics_(body, tick_seconds), plan_(plan), lanes_(lanes), tick_seconds_(tick_seconds) {
  if (self) guard_.emplace(*self, body, tick_seconds, sensor_error);
  if (self && lanes != nullptr && !lanes->zones().empty())
    zone_guard_.emplace(*self, body, *lanes, tick_seconds, sensor_error);
}

void SimulatedFollower::sense(const Senses& senses) {
  if (guard_) guard_->open(senses);
  if (zone_guard_) zone_guard_->open(senses);
  pose_ = senses.pose;
  move_ = dynamics_.move_at(senses.velocity);
  can_move_ = senses.can_move;
  held_up_by_.clear();
  // A command may have come too late, or the body may have stalled.
  if (!resume(commanded_) && !resume(braking_) && !resume({at_})) locate(at_);
  commanded_.clear();
}

bool SimulatedFollower::resume(const Run& run) {
  constexpr double kSamePose = 1e-8;
  if (!on_path_ || run.empty() || path_.apart(pose_, path_.pose_at(run.front())) > kSamePose) return false;
  at_ = run.front();
  braking_ = Run(run.begin() + 1, run.end());
  return true;
}

void SimulatedFollower::locate(double hint) {
  const std::optional<double> found = has_path_ ? path_.locate(pose_, hint) : std::nullopt;
  on_path_ = found.has_value();
  at_ = found.value_or(hint);
  braking_.clear();
}

void SimulatedFollower::follow(Path path, double hint) {
  path_ = std::move(path);
  if (lanes_ != nullptr) speed_limits_ = lanes_->speed_limits(path_);
  if (zone_guard_) zone_guard_->follow(path_);
  has_path_ = true;
  commanded_.clear();
  locate(hint);
}

bool SimulatedFollower::can_halt() const { return norm(move_) <= dynamics_.sharpest_change() + kRounding; }

double SimulatedFollower::stopping_point() const {
  if (!braking_.empty()) return braking_.back();
  if (can_halt()) return at_;
  // After a restart or on a new path, all that is known of its braking is that it keeps to the envelope.
  const double ahead =
      dot(move_, path_.pose_at(at_ + kStandoff).position - path_.pose_at(at_ - kStandoff).position);
  return towards(at_, ahead < 0 ? 0 : path_.length(), dynamics_.envelope_length(norm(move_)));
}

double SimulatedFollower::clearance_needed(double ticks) const {
  const double gain = can_move_ ? ticks * dynamics_.sharpest_change() : 0;
  const double move = std::min(dynamics_.longest_move(), norm(move_) + gain);
  // Turning on the spot uses up arc length at any speed.
  const double turning = dynamics_.shape().is_disc() ? 0 : ticks * dynamics_.longest_move();
  return std::min(path_.length(), at_ + (std::max(ticks * move, turning) + dynamics_.envelope_length(move)));
}

bool SimulatedFollower::depends_on(double old_limit, double new_limit) const {
  const double stop = commanded_.empty() ? stopping_point() : commanded_.back();
  return old_limit != new_limit && stop + (dynamics_.longest_move() / 2) > std::min(old_limit, new_limit);
}

/// A step keeps to the limit of every stretch that it touches. Since a step is made only if the braking after
/// it does so too, the body slows down in time.
double SimulatedFollower::longest_step(double from, double end) const {
  double step = dynamics_.longest_move();
  const double low = end < from ? from - step : from;
  const double high = end < from ? from : from + step;
  for (auto limit = std::ranges::upper_bound(speed_limits_, low, {}, &SpeedLimit::to);
       limit != speed_limits_.end() && limit->from < high; ++limit) {
    const double before_it = end < from ? from - limit->to : limit->from - from;
    step = std::min(step, std::max(before_it, limit->speed * tick_seconds_));
  }
  return step;
}

/// The nearest and the farthest arc length, on the way to `end`, that the move after `move` can reach.
std::optional<std::pair<double, double>> SimulatedFollower::within_reach(double from, Point move,
                                                                         double end) const {
  end = towards(from, end, longest_step(from, end));
  if (dynamics_.sharpest_change() == kInfinity) return std::pair(from, end);
  Segment stretch{{}, path_.pose_at(from).position};
  const Point coasting = stretch.to + move;
  std::optional<std::pair<double, double>> reach;
  for (double s = from; s != end;) {
    const auto [index, next] = stretch_from(path_, s, end);
    stretch = {stretch.to, path_.pose_at(next, index).position};
    const auto part = part_within(stretch, coasting, dynamics_.sharpest_change());
    if (part)
      reach = {reach ? reach->first : std::lerp(s, next, part->first), std::lerp(s, next, part->second)};
    if (reach && (!part || part->second < 1)) break;
    s = next;
  }
  return reach;
}

bool SimulatedFollower::can_step(double from, double to) const {
  const Step step{dynamics_.shape(), path_.pose_at(from), path_.pose_at(to)};
  // Near half a turn, it is in doubt which way the body goes round.
  constexpr double kLongestTurn = 2;
  if (step.swing() > kLongestTurn * step.shape.swing()) return false;
  double stray = 0;
  for (std::size_t at = path_.index_at(std::min(from, to)) + 1;
       at < path_.arcs().size() && path_.arcs()[at] < std::max(from, to); ++at) {
    const Pose passing = between(step.from, step.to, (path_.arcs()[at] - from) / (to - from));
    stray = std::max(stray, path_.apart(passing, path_.poses()[at]));
  }
  return stray <= kRounding || (!slides(step) && stray <= stray_of(step.shape) &&
                                (plan_ == nullptr || plan_->fits(step, -kTouchDepth)));
}

std::vector<Pose> SimulatedFollower::poses_of(const Run& run) const {
  std::vector<Pose> poses;
  poses.reserve(run.size());
  for (const double s : run) poses.push_back(path_.pose_at(s));
  return poses;
}

/// A step to `next`, and then the hardest braking along the path, if that stops by `target`.
std::optional<SimulatedFollower::Run> SimulatedFollower::run_through(double next, double target) const {
  if (!can_step(at_, next)) return std::nullopt;
  Run run{next};
  Point before = pose_.position;
  while (run.size() <= dynamics_.most_braking_moves() + 1) {
    const Point here = path_.pose_at(run.back()).position;
    const Point move = here - std::exchange(before, here);
    if (norm(move) <= dynamics_.sharpest_change() + kRounding) {
      return dynamics_.brakes_within_envelope(pose_, poses_of(run)) ? std::optional(run) : std::nullopt;
    }
    const auto reach = within_reach(run.back(), move, target);
    if (!reach || !can_step(run.back(), reach->first)) break;
    run.push_back(reach->first);
  }
  return std::nullopt;
}

std::optional<SimulatedFollower::Run> SimulatedFollower::boldest_run(double target) {
  const auto reach = within_reach(at_, move_, target);
  if (!reach || reach->second == at_) return std::nullopt;
  std::optional<Run> best;
  const auto works = [&](double next) {
    if (guard_ && !guard_->admits(path_.pose_at(next))) {
      held_up_by_ = guard_->objectors(path_.pose_at(next));
      return false;
    }
    std::optional<Run> run = run_through(next, target);
    if (run) best = std::move(*run);
    return run.has_value();
  };
  if (works(reach->second)) return best;
  constexpr int kHalvings = 7;
  const auto [meek, bold] = bisect(reach->first, reach->second, kHalvings, works);
  // Halving only nears a corner that cannot be cut.
  const double corner = stretch_from(path_, at_, target).second;
  if ((corner - meek) * (bold - corner) > 0) works(corner);
  return best;
}

void SimulatedFollower::drive_to(double target, Effects& effects) {
  if (!on_path_ || !can_move_) return;
  held_up_by_.clear();
  target = std::clamp(target, 0.0, path_.length());
  if (zone_guard_)
    target = zone_guard_->limit(at_, braking_.empty() ? at_ : braking_.back(), target, held_up_by_);
  std::optional<Run> run = boldest_run(target);
  if (!run && commanded_.empty()) return;
  // To take back an earlier command it has to spell out what the body would have done without one.
  if (!run && braking_.empty() && !can_halt()) return;
  commanded_ = run.value_or(braking_.empty() ? Run{at_} : braking_);
  effects.braking = poses_of(commanded_);
  effects.motion = effects.braking.front();
  effects.braking.erase(effects.braking.begin());
}

}  // namespace fleetpact
