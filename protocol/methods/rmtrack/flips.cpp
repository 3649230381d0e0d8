#include "protocol/methods/rmtrack/flips.hpp"

#include <algorithm>
#include <utility>

#include "geometry/hash.hpp"
#include "protocol/methods/rmtrack/control_law.hpp"

namespace fleetpact::rmtrack {
namespace {

/// One robot's way through an obstacle at the speed that it has observed, in ticks from now.
class Passage {
 public:
  Passage(const Member& member, const CollisionSegment& segment, const Rules& rules)
      : member_(member),
        segment_(segment),
        stride_(rules.stride(member.body()) * std::max(member.progress.pace, kLeastPace)) {}

  double reaches() const { return enters(segment_.first); }
  double clears() const { return leaves(segment_.last()); }

  /// The same, if equation 1 keeps it behind `leader`.
  double clears_behind(const Passage& leader) const {
    double delay = 0;
    for (PathStep step = segment_.first; step <= segment_.last(); ++step) {
      delay = std::max(delay, leader.leaves(segment_.overlaps[step - segment_.first].last) - enters(step));
    }
    return clears() + delay;
  }

 private:
  static constexpr double kLeastPace = 1e-3;

  double enters(PathStep step) const { return (member_.track->from(step) - member_.progress.arc) / stride_; }
  double leaves(PathStep step) const { return (member_.track->to(step) - member_.progress.arc) / stride_; }

  const Member& member_;
  const CollisionSegment& segment_;
  double stride_;
};

bool passes_test(const Encounter& met, const Rules& rules) {
  return rules.flip_test == FlipTest::fast ? test_flip_fast(met, rules) : test_flip_aggressive(met, rules);
}

Order flipped(const Schedule& schedule, const Encounter& met, Tick now) {
  Order order = met.self->orders.at(met.other->id());
  order.labels[met.index] = met.self->id();
  order.stamp = schedule.next_stamp(now);
  return order;
}

}  // namespace

bool test_flip_fast(const Encounter& met, const Rules& rules) {
  return Passage(*met.self, *met.own, rules).clears() < Passage(*met.other, *met.theirs, rules).reaches();
}

bool test_flip_aggressive(const Encounter& met, const Rules& rules) {
  // Without it, the noise in two like estimates would flip a label back and forth.
  constexpr double kLeastGain = 1;
  const Passage own(*met.self, *met.own, rules);
  const Passage theirs(*met.other, *met.theirs, rules);
  return own.clears() + theirs.clears_behind(own) + kLeastGain < theirs.clears() + own.clears_behind(theirs);
}

FlipSearch find_flip(const Schedule& schedule, RobotId robot, Tick now, const Rules& rules) {
  const Member& self = schedule[robot];
  if (rules.flip_test == FlipTest::none || self.finished()) return {};
  // A robot asks shortly before it has to brake, so that a flip costs it no speed.
  const PathStep near = self.track->step_at(self.progress.stop + (2 * rules.stride(self.body()))) + 1;
  const PathStep next = std::min(near, control_law(schedule, robot).limit + 1);
  FlipSearch search;
  for (const Encounter& met : schedule.encounters(robot)) {
    if (met.label != met.other->id() || met.own->first > next) continue;
    if (self.at >= met.own->first || met.other->reach >= met.theirs->first || !passes_test(met, rules))
      continue;
    // Figure 4: a robot that goes first and then parks in the obstacle leaves no cycle, and yet a deadlock.
    if (met.own->last() < self.track->last()) {
      Schedule::FlipCheck check = schedule.check_flip(met);
      if (!check.closes_cycle || !rules.check_cycles) {
        search.flip = {flipped(schedule, met, now), std::move(check.concerned)};
        break;
      }
    }
    search.refused.push_back(hash_of(met.index, self.track->id(), met.other->track->id()));
  }
  return search;
}

}  // namespace fleetpact::rmtrack
