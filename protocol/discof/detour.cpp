#include "protocol/discof/detour.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

/// Whether a body in `cell` is sure to be sensed from `here`: it is in range by a way that never turns back.
bool is_in_plain_sight(const Rules& rules, Cell here, Cell cell) {
  if (manhattan(here, cell) > rules.range) return false;
  while (here != cell) {
    const FewCells ways = rules.grid().neighbours(here);
    const Cell* nearer =
        std::ranges::find_if(ways, [&](Cell next) { return manhattan(next, cell) < manhattan(here, cell); });
    if (nearer == ways.end()) return false;
    here = *nearer;
  }
  return true;
}

}  // namespace

Detours::Change Detours::observe(const Rules& rules, Tick tick, const Report& report, const RollCall& roll) {
  bool woke = false;
  bool forgot = false;
  for (std::size_t at = bodies_.size(); at-- > 0;) {
    const Sighting body = bodies_[at];
    const Sighting* seen = sighting_of(body.robot, report.bodies);
    const bool gone =
        seen == nullptr ? is_in_plain_sight(rules, report.cell, body.cell) : seen->cell != body.cell;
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
  return confirmed_.empty() ? std::nullopt
                            : std::optional(std::ranges::min(confirmed_) - Vigil::kSilentTicks);
}

}  // namespace fleetpact::discof
