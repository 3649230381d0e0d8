#include "protocol/discof/detour.hpp"

#include <algorithm>

namespace fleetpact::discof {

Detours::Change Detours::observe(Tick tick, const Report& report, const RollCall& roll) {
  bool woke = false;
  bool forgot = false;
  for (std::size_t at = bodies_.size(); at-- > 0;) {
    const Sighting body = bodies_[at];
    const Sighting* seen = sighting_of(body.robot, report.bodies);
    const bool gone = seen == nullptr ? manhattan(body.cell, report.cell) <= 1 : seen->cell != body.cell;
    if (gone || std::ranges::count(roll.answered, body.robot) > 0) {
      erase(at);
      woke = true;
    } else if (seen == nullptr && tick - confirmed_[at] > memory_) {
      erase(at);
      forgot = true;
    }
  }
  if (forgot) memory_ *= 2;

  bool added = false;
  for (const RobotId robot : roll.silent) {
    const Sighting* seen = sighting_of(robot, report.bodies);
    if (seen == nullptr) continue;
    if (const Sighting* known = sighting_of(robot, bodies_)) {
      confirmed_[static_cast<std::size_t>(known - bodies_.data())] = tick;
    } else {
      bodies_.push_back(*seen);
      confirmed_.push_back(tick);
      added = true;
    }
  }
  if (woke) return Change::body_woke;
  return forgot || added ? Change::some : Change::none;
}

void Detours::erase(std::size_t at) {
  bodies_.erase(bodies_.begin() + static_cast<std::ptrdiff_t>(at));
  confirmed_.erase(confirmed_.begin() + static_cast<std::ptrdiff_t>(at));
}

void Detours::forget_oldest() {
  if (!bodies_.empty())
    erase(static_cast<std::size_t>(std::ranges::min_element(confirmed_) - confirmed_.begin()));
}

std::optional<Tick> Detours::oldest_evidence() const {
  return confirmed_.empty() ? std::nullopt : std::optional(std::ranges::min(confirmed_));
}

}  // namespace fleetpact::discof
