#include "protocol/methods/discof/navigator.hpp"

#include <algorithm>

namespace fleetpact::discof {
namespace {

constexpr int kMostChanges = 32;
constexpr std::ptrdiff_t kMostTolls = 2048;

// Either of these is traffic.
constexpr int kTicksLost = 2;
constexpr std::size_t kCrowd = 3;

/// So many ticks on end without progress are a jam.
constexpr int kJam = 4;

/// A robot that is moved off its goal arrives anew, and the fleet loses the time that it had rested.
/// It is charged half of that, as somebody else may well move it anyway.
int toll_for(const Intent& resting) {
  constexpr int kStepAsideAndBack = 3;
  constexpr int kMostSteps = 32;
  return kStep * std::min(kStepAsideAndBack + (resting.rested / 2), kMostSteps);
}

}  // namespace

Navigator::Navigator(const Rules& rules, Cell goal, Cell here, std::span<const Sighting> walls,
                     std::uint64_t salt, int crowding)
    : rules_(rules),
      goal_(goal),
      salt_(salt),
      crowding_(crowding),
      conventional_(crowding > 0),
      nearest_(manhattan(here, goal)) {
  set_walls(here, walls);
}

bool Navigator::observe(const Path& plan, View others, bool lagging, int crowding) {
  const Cell here = plan.now();
  ++ticks_on_way_;
  ticks_lost_ += lagging ? 1 : 0;
  ticks_lost_on_end_ = lagging ? ticks_lost_on_end_ + 1 : 0;
  if (manhattan(here, goal_) < nearest_) {
    nearest_ = manhattan(here, goal_);
    changes_ = 0;
  }
  if (others.empty() || here == goal_ || changes_ >= kMostChanges) return false;

  const bool conventions_are_new = take_up_conventions(others, crowding);
  std::vector<Toll> raised = tolls_on_resting_robots(here, others);
  add_tolls_on_jam(plan, others, raised);
  if (!conventions_are_new && raised.empty()) return false;
  ++changes_;
  ticks_on_way_ = 0;
  tolls_.insert(tolls_.end(), raised.begin(), raised.end());
  const bool too_many = std::ssize(tolls_) > kMostTolls;
  if (too_many) tolls_.erase(tolls_.begin(), tolls_.end() - (kMostTolls / 2));
  if (conventions_are_new || too_many) {
    measure(here);
  } else {
    way_->raise(raised, here);
  }
  return true;
}

void Navigator::set_walls(Cell here, std::span<const Sighting> walls) {
  walls_ = cells_of(walls);
  measure(here);
}

bool Navigator::take_up_conventions(View others, int crowding) {
  if (crowding > crowding_) {
    crowding_ = crowding;
    return conventional_ = true;
  }
  if (conventional_) return false;
  const auto in_bottleneck = [&](const Intent* other) {
    return is_bottleneck(rules_.grid(), other->path.now());
  };
  conventional_ =
      ticks_lost_ >= kTicksLost || others.size() >= kCrowd || std::ranges::any_of(others, in_bottleneck);
  return conventional_;
}

/// In the open the window goes round a resting robot by itself, so tolls wait until it has failed to.
std::vector<Toll> Navigator::tolls_on_resting_robots(Cell here, View others) const {
  const auto untolled = [&](const Intent* other) {
    const Cell cell = other->path.now();
    return other->rested > 0 && other->goal == cell && cell != goal_ && !way_->has_toll(cell);
  };
  const auto hard_to_pass = [&](const Intent* other) {
    return untolled(other) && (ticks_lost_on_end_ > 0 || is_bottleneck(rules_.grid(), other->path.now()));
  };
  if (std::ranges::none_of(others, hard_to_pass)) return {};
  Path direct(here);
  continue_to_goal(rules_, aim(), direct, 0);
  const auto in_the_way = [&](const Intent* other) {
    return direct.visits(other->path.now(), rules_.horizon) && hard_to_pass(other);
  };
  if (std::ranges::none_of(others, in_the_way)) return {};
  std::vector<Toll> tolls;
  for (const Intent* other : others) {
    if (untolled(other)) tolls.push_back({other->path.now(), toll_for(*other)});
  }
  return tolls;
}

void Navigator::add_tolls_on_jam(const Path& plan, View others, std::vector<Toll>& tolls) const {
  if (ticks_lost_on_end_ == 0 || ticks_lost_on_end_ % kJam != 0) return;
  // A detour costs a search of up to the square of the distance, which a far goal can afford less often.
  constexpr std::int64_t kSearchEachTick = 1000;
  const std::int64_t distance = manhattan(plan.now(), goal_);
  if (distance * distance > kSearchEachTick * ticks_on_way_) return;
  for (const Intent* other : others) {
    const Cell cell = other->path.now();
    if (cell == goal_ || !plan.visits(cell, rules_.horizon) || way_->toll_on(cell) == kUnreachable) continue;
    const auto known = std::ranges::find(tolls, cell, &Toll::cell);
    (known == tolls.end() ? tolls.emplace_back(Toll{cell, way_->toll_on(cell)}) : *known).price += kStep / 2;
  }
}

void Navigator::measure(Cell here) {
  std::vector<Toll> tolls = tolls_;
  for (const Cell wall : walls_) tolls.push_back({wall, kUnreachable});
  way_.reset();
  way_ = std::make_unique<CostToGo>(
      rules_.grid(), conventional_ ? &rules_.guidance->conventions(crowding_) : nullptr, goal_, here, tolls);
}

}  // namespace fleetpact::discof
