#include "protocol/methods/precedence/remedies/manoeuvre.hpp"

#include <algorithm>
#include <deque>

#include "protocol/methods/precedence/lane_conflicts.hpp"

namespace fleetpact::precedence {
namespace {

constexpr std::size_t kMostShunned = 32;

bool has(const std::vector<std::size_t>& robots, std::size_t robot) {
  return std::ranges::count(robots, robot) > 0;
}

bool names(const std::vector<Sighting>& bodies, RobotId robot) {
  return std::ranges::count(bodies, robot, &Sighting::id) > 0;
}

std::vector<Move> rest_of(const Traveller& robot) {
  return moves_between(robot.course(), robot.progress.hold, kInfinity);
}

Course way_ahead_of(const Traveller& robot) { return {robot.course().shape, rest_of(robot)}; }

}  // namespace

Manoeuvre::Part& Manoeuvre::part_of(std::size_t robot) {
  const auto [entry, fresh] = parts_.try_emplace(robot);
  if (fresh) {
    const Traveller& traveller = robots_[robot];
    const Path held = traveller.chart->path().slice(traveller.progress.at, traveller.progress.hold);
    const double on_route = rest_of(traveller).front().route_from;
    entry->second.moves.push_back({held, on_route, on_route});
  }
  return entry->second;
}

Sighting Manoeuvre::body_of(std::size_t robot) const {
  const auto part = parts_.find(robot);
  return {robots_[robot].id, robots_[robot].course().shape,
          part == parts_.end() ? robots_[robot].pose() : part->second.moves.back().path.poses().back()};
}

bool Manoeuvre::can_be_moved(std::size_t robot) const {
  const Traveller& traveller = robots_[robot];
  // On lanes there is often no way round an idle robot, however many have had to pass it.
  const bool is_willing =
      traveller.course().reroutes < kMostReroutes ||
      (scene_.setting.map.lanes && traveller.parked() && traveller.progress.duty == Duty::free);
  return traveller.listens && traveller.progress.duty != Duty::pinned && is_willing && !has(chain_, robot);
}

bool Manoeuvre::is_on(const Envelope& way, std::size_t robot) const {
  const Sighting body = body_of(robot);
  if (shares_zone(way, body.pose.position, scene_.setting)) return true;
  const Region space = body.shape.at(body.pose);
  const double at_start = std::max(-kTouchDepth, gap(way.space(0), space));
  return way.meets(space, clearance_when(at_start, clearance_between(way.shape(), body.shape,
                                                                     least_clearance(scene_.setting))));
}

std::optional<Move> Manoeuvre::find_siding(std::size_t robot, bool pushing) const {
  std::vector<Sighting> fixed;
  for (std::size_t other = 0; other < robots_.size(); ++other) {
    if (other != robot && scene_.stands(other) && !(pushing && can_be_moved(other))) {
      fixed.push_back(body_of(other));
    }
  }
  const Sighting own = body_of(robot);
  const SidingRequest request{own.shape, keep_out_, std::move(fixed), least_clearance(scene_.setting)};
  const Traveller& traveller = robots_[robot];
  const std::vector<Move>& moves = parts_.at(robot).moves;
  if (traveller.course().route)
    return siding_along(*traveller.course().route, moves.back().route_to, request);
  if (scene_.setting.map.lanes)
    return siding_on_lanes(own.pose, traveller.chart->path().poses().back().position, request,
                           scene_.setting);
  std::optional<Move> move = siding_near(own.pose, request, scene_.setting);
  // With no room to turn, it can still reverse the way that it came.
  if (!move && moves.size() == 1)
    return siding_along(traveller.chart->path(), traveller.progress.hold, request);
  return move;
}

bool Manoeuvre::make_way(std::size_t robot) {
  if (!can_be_moved(robot) || sidings_left_-- == 0) return false;
  part_of(robot).depth = static_cast<int>(chain_.size());
  std::optional<Move> move = find_siding(robot, false);
  if (!move) move = find_siding(robot, true);
  return move && take(robot, std::move(*move));
}

/// Makes a move, once every robot that stands on it has made way.
bool Manoeuvre::take(std::size_t robot, Move move) {
  const Chart way(Course{robots_[robot].course().shape, {move}});
  chain_.push_back(robot);
  keep_out_.push_back(&way.envelope);
  bool clear = true;
  for (std::size_t other = 0; clear && other < robots_.size(); ++other) {
    if (scene_.stands(other) && can_be_moved(other) && is_on(way.envelope, other)) clear = make_way(other);
  }
  keep_out_.pop_back();
  chain_.pop_back();
  part_of(robot).moves.push_back(std::move(move));
  return clear;
}

std::vector<Sighting> Manoeuvre::obstacles_for(std::size_t robot, bool wide) const {
  std::vector<Sighting> bodies;
  for (std::size_t other = 0; other < robots_.size(); ++other) {
    const bool stays_put = robots_[other].parked() && !parts_.contains(other);
    if (other != robot && (stays_put || (wide && scene_.stands(other)))) bodies.push_back(body_of(other));
  }
  for (const Sighting& body : robots_[robot].course().shunned) {
    if (!std::ranges::binary_search(robots_, body.id, {}, &Traveller::id)) bodies.push_back(body);
  }
  return bodies;
}

bool Manoeuvre::head_for_goal(std::size_t robot, const std::vector<Sighting>& obstacles) {
  constexpr std::int64_t kEffort = 400'000;
  const Traveller& traveller = robots_[robot];
  std::vector<Move>& moves = part_of(robot).moves;
  if (const std::optional<Path>& route = traveller.course().route) {
    moves.push_back(Move::along(*route, moves.back().route_to, traveller.course().moves.back().route_to));
    return true;
  }
  const Sighting own = body_of(robot);
  PlanRequest request{own.shape, own.pose, traveller.chart->path().poses().back().position};
  if (!obstacles.empty()) request.effort = kEffort;
  std::optional<Path> way = plan_among(obstacles, request, scene_.setting, traveller.course().keeps_right);
  if (way) moves.push_back({*way});
  return way.has_value();
}

Reroute Manoeuvre::reroute_of(std::size_t robot) const {
  const Traveller& traveller = robots_[robot];
  const Part& part = parts_.at(robot);
  Course course = traveller.course();
  course.moves = part.moves;
  if (part.depth > 0) course.posted = scene_.view.now + part.depth;
  ++course.reroutes;
  return {traveller.progress.course, traveller.progress.at, std::move(course)};
}

Reroutes Manoeuvre::come_back(std::optional<std::size_t> unmoved) {
  Reroutes reroutes;
  for (const auto& [robot, part] : parts_) {
    const bool may_stay =
        robots_[robot].progress.duty == Duty::free && (robots_[robot].finished() || scene_.setting.map.lanes);
    if (robot != unmoved && !may_stay && !head_for_goal(robot, obstacles_for(robot, false)) &&
        !head_for_goal(robot, {})) {
      return {};
    }
    Reroute& reroute = reroutes[robots_[robot].id] = reroute_of(robot);
    if (robot == unmoved && parts_.size() > 1) --reroute.course.reroutes;
  }
  return reroutes;
}

Reroutes Manoeuvre::go_round(std::size_t robot, bool wide) {
  const Traveller& traveller = robots_[robot];
  if (traveller.course().route || !can_be_moved(robot) || !head_for_goal(robot, obstacles_for(robot, wide))) {
    return {};
  }
  Reroute reroute = reroute_of(robot);
  std::vector<Sighting>& shunned = reroute.course.shunned;
  for (std::size_t other = 0; other < robots_.size() && shunned.size() < kMostShunned; ++other) {
    if (robots_[other].parked() && !names(shunned, robots_[other].id) && is_on(traveller.envelope(), other)) {
      shunned.push_back(body_of(other));
    }
  }
  return {{traveller.id, std::move(reroute)}};
}

Reroutes Manoeuvre::push_through(std::size_t robot, const std::vector<std::size_t>& others,
                                 const std::vector<std::size_t>& convoy) {
  // Its course is cut to start where it stands, since a stretch that it has half left may be all that jams.
  const Chart way(way_ahead_of(robots_[robot]));
  chain_ = {robot};
  keep_out_ = {&way.envelope};
  std::deque<Chart> more_ways;
  for (const std::size_t member : convoy) {
    chain_.push_back(member);
    keep_out_.push_back(&more_ways.emplace_back(way_ahead_of(robots_[member])).envelope);
  }
  for (const std::size_t other : others) {
    const bool in_the_way = other == scene_.waits[robot] || is_on(way.envelope, other);
    if (can_be_moved(other) && in_the_way && !make_way(other)) return {};
  }
  if (parts_.empty() && robots_[robot].course().reroutes >= kMostReroutes) return {};
  std::ranges::copy(way.course.moves, std::back_inserter(part_of(robot).moves));
  return come_back(robot);
}

Reroutes Manoeuvre::let_out(std::size_t robot) {
  const std::size_t inner = *scene_.waits[robot];
  if (!can_be_moved(robot) || !can_be_moved(inner)) return {};
  part_of(inner).depth = 2;
  // The way that the robot came is the likeliest for it to back off on and to come again.
  keep_out_ = {&robots_[robot].envelope()};
  std::optional<Move> move = find_siding(inner, true);
  keep_out_.clear();
  return move && take(inner, std::move(*move)) ? come_back(std::nullopt) : Reroutes{};
}

Reroutes Manoeuvre::empty_out(std::size_t robot, const Envelope& dead_end) {
  chain_ = {*scene_.waits[robot]};  // Or the robot would push it deeper in.
  keep_out_ = {&dead_end};
  if (!make_way(robot) || !head_for_goal(robot, {})) return {};
  std::vector<Move>& moves = part_of(robot).moves;
  const Chart way(Course{robots_[robot].course().shape, {moves.back()}});
  moves.pop_back();
  chain_ = {robot};
  keep_out_ = {&way.envelope};
  for (std::size_t other = 0; other < robots_.size(); ++other) {
    if (scene_.stands(other) && can_be_moved(other) && is_on(way.envelope, other) && !make_way(other))
      return {};
  }
  return come_back(std::nullopt);
}

std::vector<std::size_t> Manoeuvre::convoy_of(std::size_t robot) const {
  const std::size_t obstacle = *scene_.waits[robot];
  const Chart own(way_ahead_of(robots_[robot]));
  std::vector<std::size_t> convoy;
  for (std::size_t other = 0; other < robots_.size(); ++other) {
    if (other == robot || other == obstacle || !scene_.waits[other] ||
        !is_on(robots_[other].envelope(), obstacle))
      continue;
    const Chart theirs(way_ahead_of(robots_[other]));
    if (is_on(theirs.envelope, obstacle) && !(is_on(theirs.envelope, robot) && is_on(own.envelope, other)))
      convoy.push_back(other);
  }
  return convoy;
}

}  // namespace fleetpact::precedence
