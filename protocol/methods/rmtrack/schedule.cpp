#include "protocol/methods/rmtrack/schedule.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact::rmtrack {
namespace {

void set_progress(Member& member, const Progress& progress) {
  member.progress = progress;
  member.at = member.track->step_at(progress.arc);
  member.reach = std::max(member.at, member.track->step_at(progress.stop));
}

/// For a report with a plan record.
bool is_newer(const Report& report, const Member& member) {
  const Stamp issued = report.record->trajectory.issued;
  const Stamp known = member.track->trajectory().issued;
  if (issued < known && report.progress.tick < member.told_by) return false;
  return std::pair(report.progress.tick, issued) >= std::pair(member.progress.tick, known);
}

}  // namespace

std::vector<Order> Member::list_orders() const {
  std::vector<Order> list;
  for (const auto& [other, order] : orders) list.push_back(order);
  return list;
}

Report Member::report() const {
  Report report{progress, PlanRecord{track->trajectory(), task, list_orders()}};
  report.progress.edition = edition_of(track->id(), task, report.record->orders);
  return report;
}

bool Schedule::fits(const Order& order) const {
  const auto one = members_.find(order.one.robot);
  const auto other = members_.find(order.other.robot);
  if (one == members_.end() || one->second.track->id() != order.one.trajectory) return false;
  if (other == members_.end() || other->second.track->id() != order.other.trajectory) return false;
  const auto space = one->second.spaces.find(order.other.robot);
  const auto is_party = [&](RobotId robot) { return robot == order.one.robot || robot == order.other.robot; };
  return space != one->second.spaces.end() && space->second->size() == order.labels.size() &&
         std::ranges::all_of(order.labels, is_party);
}

std::vector<Encounter> Schedule::encounters(RobotId robot) const {
  const Member& self = members_.at(robot);
  std::vector<Encounter> found;
  for (const auto& [other, space] : self.spaces) {
    const auto order = self.orders.find(other);
    const bool labelled = order != self.orders.end() && fits(order->second);
    const std::size_t side = side_of(robot, other);
    for (std::size_t index = 0; index < space->size(); ++index) {
      const auto& sides = (*space)[index].sides;
      found.push_back({&self, &members_.at(other), index, &sides[side], &sides[1 - side],
                       labelled ? std::optional(order->second.labels[index]) : std::nullopt});
    }
  }
  return found;
}

void Schedule::set_track(RobotId robot, std::shared_ptr<const Track> track) {
  Member& member = members_[robot];
  latest_ = std::max(latest_, track->trajectory().issued);
  member.track = std::move(track);
  member.spaces.clear();
  member.orders.clear();
  index_ = {};
  for (auto& [id, other] : members_) {
    // Whatever held a robot up may now move away.
    if (other.obstruction) other.obstruction->still_failures = 0;
    if (id == robot) continue;
    other.spaces.erase(robot);
    if (auto space = shared_space(*tracks_, *member.track, *other.track))
      member.spaces[id] = other.spaces[robot] = space;
    const auto order = other.orders.find(robot);
    if (order != other.orders.end() && fits(order->second)) member.orders[id] = order->second;
  }
  if (member.track->last() > 0) member.obstruction.reset();
}

bool Schedule::note(const Progress& progress) {
  const auto known = members_.find(progress.robot);
  if (known == members_.end() || known->second.track->id() != progress.trajectory) return false;
  if (progress.tick >= known->second.progress.tick) set_progress(known->second, progress);
  return true;
}

bool Schedule::note(const Report& report) {
  if (!report.record) return note(report.progress);
  const auto& [trajectory, task, orders] = *report.record;
  if (trajectory.robot != report.progress.robot) return false;
  const auto known = members_.find(trajectory.robot);
  if (known == members_.end() || is_newer(report, known->second)) {
    if (known == members_.end() || known->second.track->id() != report.progress.trajectory) {
      set_track(trajectory.robot, shared_track(*tracks_, trajectory));
    }
    Member& member = members_.at(trajectory.robot);
    if (member.task.leg != task.leg || !task.goal) member.obstruction.reset();
    member.task = task;
    set_progress(member, report.progress);
  }
  for (const Order& order : orders) merge(order);
  return members_.at(trajectory.robot).track->id() == report.progress.trajectory;
}

void Schedule::assign(std::shared_ptr<const Track> track, Tick now) {
  const RobotId robot = track->trajectory().robot;
  Progress progress = members_.at(robot).progress;
  progress.tick = std::max(progress.tick, now);
  progress.trajectory = track->id();
  progress.arc = progress.stop = 0;
  progress.jammed = false;
  set_track(robot, std::move(track));
  set_progress(members_.at(robot), progress);
}

void Schedule::apply(const Verdict& verdict) {
  for (const Trajectory& trajectory : verdict.trajectories) {
    if (has(trajectory.robot) &&
        members_.at(trajectory.robot).track->trajectory().issued < trajectory.issued) {
      assign(shared_track(*tracks_, trajectory), verdict.tick);
      members_.at(trajectory.robot).told_by = verdict.heard_by;
    }
  }
  for (const Order& order : verdict.orders) merge(order);
  for (const Obstruction& obstruction : verdict.obstructions) {
    if (has(obstruction.robot)) members_.at(obstruction.robot).obstruction = obstruction;
  }
}

void Schedule::merge(const Order& order) {
  latest_ = std::max(latest_, order.stamp);
  // An order for a trajectory that its robot never took must not displace the one in force.
  const auto outranks = [&](const Order& held) {
    if (held.stamp == order.stamp && held.one.trajectory == order.one.trajectory &&
        held.other.trajectory == order.other.trajectory) {
      return order.labels > held.labels;
    }
    return std::pair(fits(order), order.stamp) > std::pair(fits(held), held.stamp);
  };
  for (const auto& [party, other] : {std::pair(order.one, order.other), std::pair(order.other, order.one)}) {
    const auto member = members_.find(party.robot);
    if (member == members_.end() || member->second.track->id() != party.trajectory) continue;
    const auto [held, is_new] = member->second.orders.try_emplace(other.robot, order);
    if (!is_new && !outranks(held->second)) continue;
    held->second = order;
    relabel_graph(order);
  }
}

void Schedule::forget_silent(Tick tick) {
  if (std::erase_if(members_, [&](const auto& member) { return member.second.progress.tick < tick; }) == 0)
    return;
  index_ = {};
  for (auto& [id, member] : members_) {
    std::erase_if(member.spaces, [&](const auto& space) { return !has(space.first); });
  }
}

void Schedule::relabel_graph(const Order& order) {
  if (!index_.graph || !fits(order)) return;
  const auto first = index_.first_obstacles.find(std::minmax(order.one.robot, order.other.robot));
  if (first == index_.first_obstacles.end()) {
    index_ = {};
    return;
  }
  for (std::size_t index = 0; index < order.labels.size(); ++index) {
    index_.graph->relabel(first->second + index, index_.numbers.at(order.labels[index]));
  }
}

void Schedule::build_graph() const {
  for (const auto& [id, member] : members_) index_.numbers.emplace(id, index_.numbers.size());
  std::vector<SegmentGraph::LabelledObstacle> obstacles;
  for (const auto& [id, member] : members_) {
    for (const Encounter& met : encounters(id)) {
      if (!met.label || met.other->id() < id) continue;
      index_.first_obstacles.try_emplace({id, met.other->id()}, obstacles.size());
      obstacles.push_back({{{{index_.numbers.at(id), met.own->first, met.own->last()},
                             {index_.numbers.at(met.other->id()), met.theirs->first, met.theirs->last()}}},
                           index_.numbers.at(*met.label)});
    }
  }
  index_.graph.emplace(members_.size(), obstacles);
}

Schedule::FlipCheck Schedule::check_flip(const Encounter& encounter) const {
  if (!index_.graph) build_graph();
  std::vector<RobotId> robots;
  std::vector<PathStep> progress;
  for (const auto& [id, member] : members_) {
    robots.push_back(id);
    progress.push_back(member.at);
  }
  const std::size_t first =
      index_.first_obstacles.at(std::minmax(encounter.self->id(), encounter.other->id()));
  const SegmentGraph::Check check = index_.graph->check_flip(first + encounter.index, progress);
  FlipCheck named{check.closes_cycle, {}};
  for (const std::uint32_t robot : check.concerned) named.concerned.push_back(robots[robot]);
  return named;
}

}  // namespace fleetpact::rmtrack
