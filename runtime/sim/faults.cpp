#include "runtime/sim/faults.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "geometry/hash.hpp"

namespace fleetpact {

using Kind = Fault::Kind;

bool Faults::Entry::strikes(std::uint64_t key) const {
  return unit_interval(scramble(key ^ salt)) < fault.probability;
}

// Time is cut into slices, each of which is out with the fault's probability p. A spell of such slices has
// 1 / (1 - p) of them on average, which gives their length. So no link needs a state.
bool Faults::Entry::is_out(std::uint64_t link, double when) const {
  constexpr double kShortestSlice = 1e-6;
  const double slice = std::max(kShortestSlice, fault.burst * (1 - fault.probability));
  const double phase = unit_interval(hash_of(salt, link));
  return strikes(hash_of(link, static_cast<std::uint64_t>(std::floor((when / slice) + phase))));
}

bool Faults::Entry::separates(Slot from, Slot to) const {
  return fault.one_way ? group_of[from] > group_of[to] : group_of[from] != group_of[to];
}

bool Faults::Entry::stalls_at(Point at) const {
  return fault.kind == Kind::stall && (!fault.area || fault.area->contains(at));
}

Faults::Faults(const Scenario& scenario)
    : robots_(scenario.robots.size()), conditions_(robots_ + 1), on_slot_(robots_ + 1) {
  for (const Mission& mission : scenario.robots) name_hashes_.push_back(hash_bytes(mission.name));
  name_hashes_.push_back(hash_bytes("\narbiter"));  // No robot's name has a control character.

  std::set<std::uint64_t> salts;
  const auto add = [&](const Fault& fault, std::optional<std::uint32_t> place) {
    const std::uint64_t target = fault.target ? name_hash(slot_of(*fault.target, robots_)) : 0;
    std::uint64_t salt = hash_of(scenario.setting.seed, fault.kind, fault.at.value, target,
                                 std::bit_cast<std::uint64_t>(fault.probability));
    while (!salts.insert(salt).second) salt = scramble(salt);  // Equal faults draw independently.
    entries_.push_back({fault, place, salt});
    last_end_ = std::max(last_end_, fault.until);
    has_areas_ = has_areas_ || (fault.area && fault.kind != Kind::stall);
  };
  if (scenario.radio_loss > 0) add({.kind = Kind::loss, .probability = scenario.radio_loss}, std::nullopt);
  for (std::uint32_t place = 0; place < scenario.faults.size(); ++place) {
    const Fault& fault = scenario.faults[place];
    if (fault.target != kArbiter || scenario.setting.has_central_arbiter()) add(fault, place);
  }
}

void Faults::advance(Tick tick, std::span<const BodyState> bodies) {
  if (has_areas_) {
    positions_.clear();
    for (const BodyState& body : bodies) positions_.push_back(body.pose.position);
  }
  const Tick before = std::exchange(tick_, tick);
  one_just_ended_ = false;
  if (!next_change_ || tick < *next_change_) return;

  ++changes_;
  next_change_.reset();
  trouble_radio_ = false;
  covering_.clear();
  on_all_.clear();
  std::ranges::fill(conditions_, 0);
  for (auto& entries : on_slot_) entries.clear();
  for (Entry& entry : entries_) {
    const Fault& fault = entry.fault;
    const std::optional<Tick> change = tick < fault.at ? fault.at : fault.until;
    if (change > tick) next_change_ = std::min(next_change_.value_or(*change), *change);
    one_just_ended_ = one_just_ended_ || (fault.until > before && fault.until <= tick);
    entry.group_of = {};
    if (fault.covers(tick)) enforce(entry);
  }
}

void Faults::enforce(Entry& entry) {
  const Fault& fault = entry.fault;
  if (entry.place) covering_.push_back(*entry.place);
  trouble_radio_ =
      trouble_radio_ || (fault.kind != Kind::crash && fault.kind != Kind::stall && fault.kind != Kind::pause);

  const Slot first = fault.target ? slot_of(*fault.target, robots_) : 0;
  std::uint8_t condition = 0;
  if (fault.kind == Kind::crash) condition = fault.until ? kCrashed : kCrashed | kCrashedForGood;
  if (fault.kind == Kind::pause) condition = fault.until ? kPaused : kPaused | kPausedForGood;
  if (fault.kind == Kind::mute && !fault.area) condition = kMuted;
  if (condition != 0) {
    for (Slot slot = first; slot <= (fault.target ? first : robots_); ++slot) conditions_[slot] |= condition;
    return;
  }
  if (fault.kind == Kind::partition) {
    entry.group_of.assign(robots_ + 1, static_cast<std::uint32_t>(fault.groups.size()));
    for (std::uint32_t group = 0; group < fault.groups.size(); ++group) {
      for (const RobotId member : fault.groups[group]) entry.group_of[slot_of(member, robots_)] = group;
    }
  }
  (fault.target ? on_slot_[first] : on_all_).push_back(&entry);
}

bool Faults::any_on(Slot one, Slot other, auto test) const {
  const auto any_of = [&test](const std::vector<const Entry*>& entries) {
    return std::ranges::any_of(entries, [&test](const Entry* entry) { return test(*entry); });
  };
  return any_of(on_all_) || any_of(on_slot_[one]) || (other != one && any_of(on_slot_[other]));
}

bool Faults::stalled(Slot slot, Point at) const {
  return !covering_.empty() && any_on(slot, slot, [&](const Entry& entry) {
    return entry.stalls_at(at) && entry.strikes(hash_of(name_hash(slot), tick_.value));
  });
}

bool Faults::stalled_for_good(Slot slot, Point at) const {
  return any_on(slot, slot, [at](const Entry& entry) {
    return entry.stalls_at(at) && entry.fault.probability >= 1 && !entry.fault.until;
  });
}

bool Faults::reaches(const Entry& entry, Slot from, Slot to) const {
  const std::optional<Area>& area = entry.fault.area;
  const auto is_inside = [&](Slot slot) { return slot < robots_ && area->contains(positions_[slot]); };
  return entry.fault.kind != Kind::stall && (!area || is_inside(from) || is_inside(to));
}

Fate Faults::fate(std::uint64_t key, Slot from, Slot to, double when) const {
  const std::uint64_t first = scramble(key ^ name_hash(to));
  const std::array<std::uint64_t, 2> keys{first, scramble(first)};
  Fate fate;
  const auto loses = [&](const Entry& entry) {
    const Fault& fault = entry.fault;
    if (!reaches(entry, from, to)) return false;
    if (fault.kind == Kind::duplicate && entry.strikes(first)) {
      fate.copies = 2;
      // Half of the copies come at once, and half in the next tick.
      fate.late[1] = std::max(fate.late[1], static_cast<int>(keys[1] % 2));
    }
    for (std::size_t copy = 0; fault.kind == Kind::delay && copy < keys.size(); ++copy) {
      if (!entry.strikes(keys[copy])) continue;
      const auto late =
          hash_of(keys[copy], entry.salt) % static_cast<std::uint64_t>(std::max(1, fault.ticks));
      fate.late[copy] = std::max(fate.late[copy], 1 + static_cast<int>(late));
    }
    if (fault.kind == Kind::partition) return entry.separates(from, to);
    if (fault.kind != Kind::loss) return fault.kind == Kind::mute;
    return fault.burst > 0 ? entry.is_out(name_hash(from) + name_hash(to), when) : entry.strikes(first);
  };
  if (muted(from) || muted(to) || any_on(from, to, loses)) fate.copies = 0;
  return fate;
}

}  // namespace fleetpact
