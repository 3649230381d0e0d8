#include "protocol/methods/rmtrack/planning/timetable.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fleetpact::rmtrack {
namespace {

/// Keeps apart, in ticks, two events that must come one after the other.
constexpr double kInstant = 1e-7;

struct Interval {
  double from = 0;
  double to = 0;
};

double duration_of(const Track& track, PathStep step, double stride) {
  return ((track.to(step) - track.from(step)) / stride) + kInstant;
}

/// The times between the `taken` ones. If the step is free now, the first starts before now.
std::vector<Interval> gaps_between(std::vector<Interval> taken) {
  std::ranges::sort(taken, {}, &Interval::from);
  std::vector<Interval> gaps;
  double free_from = -1;
  for (const Interval& interval : taken) {
    if (interval.from > std::max(free_from, 0.0)) gaps.push_back({free_from, interval.from});
    free_from = std::max(free_from, interval.to);
  }
  if (free_from < kInfinity) gaps.push_back({free_from, kInfinity});
  return gaps;
}

/// Safe-interval search (Phillips and Likhachev, 2011) along one path: the earliest time to enter each step,
/// given the times at which each is free.
std::optional<std::vector<double>> earliest_entries(const Track& track, double stride,
                                                    const std::vector<std::vector<Interval>>& free) {
  struct Stay {
    double entry;
    double until;
    std::size_t before;
  };
  if (free[0].empty() || free[0][0].from >= 0) return std::nullopt;
  std::vector<std::vector<Stay>> stays{{{0, free[0][0].to, 0}}};
  for (PathStep step = 1; step <= track.last(); ++step) {
    std::vector<Stay> next;
    for (const Interval& gap : free[step]) {
      for (std::size_t before = 0; before < stays.back().size(); ++before) {
        const Stay& stay = stays.back()[before];
        const double entry = std::max(stay.entry + duration_of(track, step - 1, stride), gap.from + kInstant);
        if (entry >= std::min(stay.until, gap.to)) continue;
        next.push_back({entry, gap.to, before});
        break;
      }
    }
    if (next.empty()) return std::nullopt;
    stays.push_back(std::move(next));
  }
  if (stays.back().back().until < kInfinity) return std::nullopt;
  std::vector<double> entries(stays.size());
  for (std::size_t step = stays.size(), stay = stays.back().size() - 1; step-- > 0;) {
    entries[step] = stays[step][stay].entry;
    stay = stays[step][stay].before;
  }
  return entries;
}

PathStep longest_wait(std::vector<double> entries) {
  std::adjacent_difference(entries.begin(), entries.end(), entries.begin());
  return static_cast<PathStep>(std::ranges::max_element(entries) - entries.begin());
}

}  // namespace

/// The coordination space of a new trajectory and one in the timetable.
struct Timetable::Crossing {
  const Row* row;
  std::shared_ptr<const CoordinationSpace> space;
  std::size_t side;

  void take_times(std::vector<std::vector<Interval>>& taken) const {
    for (const Obstacle& obstacle : *space) {
      PathStep step = obstacle.sides[side].first;
      for (const auto& [first, last] : obstacle.sides[side].overlaps) {
        if (last >= row->member->at && row->enters(first) < kInfinity) {
          taken[step].push_back({row->enters(first), row->enters(last + 1)});
        }
        ++step;
      }
    }
  }

  Order order_for(const Track& track, const std::vector<double>& entries) const {
    const Member& other = *row->member;
    const RobotId self = track.trajectory().robot;
    Order order{{self, track.id()}, {other.id(), other.track->id()}, track.trajectory().issued, {}};
    for (const Obstacle& obstacle : *space) {
      // The other's past is no part of the timetable, so only the steps that it has yet to leave can tell.
      const CollisionSegment& own = obstacle.sides[side];
      const std::optional<PathStep> step = own.first_blocked(0, other.at, own.last() + 1);
      const bool first = step && entries[*step] < row->enters(own.overlaps[*step - own.first].first);
      order.labels.push_back(first ? self : other.id());
    }
    return order;
  }
};

Timetable::Timetable(const Schedule& schedule, std::span<const RobotId> lifted, const Rules& rules)
    : schedule_(schedule), rules_(rules) {
  std::vector<std::pair<Row*, std::vector<Encounter>>> driving;
  const auto is_lifted = [&](RobotId robot) { return std::ranges::count(lifted, robot) > 0; };
  for (const auto& [id, member] : schedule.members()) {
    if (is_lifted(id)) continue;
    // It cannot help entering the steps up to its reach.
    Row& row = rows_[id] = {&member, std::vector(member.reach + 1, 0.0)};
    if (member.finished()) continue;
    std::vector<Encounter> yields = schedule.encounters(id);
    std::erase_if(yields, [&](const Encounter& met) {
      return met.label != met.other->id() || is_lifted(*met.label) || !met.first_blocked();
    });
    driving.emplace_back(&row, std::move(yields));
  }
  for (bool grew = true; std::exchange(grew, false);) {
    for (const auto& [row, yields] : driving) grew = extend(*row, yields) || grew;
  }
}

/// Times a robot's steps up to the first at which it waits for a step that has no time yet.
bool Timetable::extend(Row& row, std::span<const Encounter> yields) const {
  const Track& track = *row.member->track;
  const std::size_t known = row.entries.size();
  for (auto step = static_cast<PathStep>(known); step <= track.last(); ++step) {
    // The margin leaves a robot that is timed later the room to slip in ahead.
    constexpr double kLeastStay = 1e-2;
    double entry = row.entries.back() + duration_of(track, step - 1, rules_.stride(row.member->body()));
    for (const Encounter& met : yields) {
      if (step < met.own->first || step > met.own->last()) continue;
      entry = std::max(entry,
                       rows_.at(met.other->id()).enters(met.own->overlaps[step - met.own->first].last + 1));
    }
    if (entry == kInfinity) break;
    row.entries.push_back(entry + kLeastStay);
  }
  return row.entries.size() > known;
}

std::vector<Timetable::Crossing> Timetable::crossings_of(const Track& track) const {
  std::vector<Crossing> crossings;
  for (const auto& [id, row] : rows_) {
    if (auto space = shared_space(schedule_.tracks(), track, *row.member->track)) {
      crossings.push_back({&row, std::move(space), side_of(track.trajectory().robot, id)});
    }
  }
  return crossings;
}

std::optional<Timing> Timetable::fit(const std::shared_ptr<const Track>& track) const {
  const std::vector<Crossing> crossings = crossings_of(*track);
  std::vector<std::vector<Interval>> times(track->last() + 1);
  for (const Crossing& crossing : crossings) crossing.take_times(times);
  for (std::vector<Interval>& at_step : times) at_step = gaps_between(std::move(at_step));

  // Only the order is executed, so a robot that is timed as if it took no time just makes the others wait.
  for (const double stride : {rules_.stride(track->trajectory().body), kInfinity}) {
    const std::optional<std::vector<double>> entries = earliest_entries(*track, stride, times);
    if (!entries) continue;
    Timing timing{track, {}, kInfinity, std::nullopt};
    if (stride < kInfinity) {
      timing.arrival = entries->back();
      timing.longest_wait = longest_wait(*entries);
    }
    for (const Crossing& crossing : crossings) timing.orders.push_back(crossing.order_for(*track, *entries));
    return timing;
  }
  return std::nullopt;
}

}  // namespace fleetpact::rmtrack
