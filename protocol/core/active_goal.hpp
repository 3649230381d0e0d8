#pragma once

#include <optional>

#include "protocol/core/mind.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Where a robot has to go now.
struct ActiveGoal {
  Point goal;
  bool hold = false;  ///< Whether it has to stay there, or only to touch it.
};

/// Empty for a robot that is idle, has not departed, or is done and may be moved.
inline std::optional<ActiveGoal> active_goal(const Mission& mission, const Senses& senses, bool hold_goals) {
  hold_goals = hold_goals && !mission.endless;
  const std::size_t count = mission.goals.size();
  if (count == 0 || senses.tick < mission.depart) return std::nullopt;
  if (senses.goals_reached + 1 < count) return ActiveGoal{mission.goals[senses.goals_reached], false};
  if (senses.goals_reached >= count && !hold_goals) return std::nullopt;
  return ActiveGoal{mission.goals.back(), hold_goals};
}

// Their former names.
using Errand = ActiveGoal;
inline std::optional<Errand> current_errand(const Mission& mission, const Senses& senses, bool hold_goals) {
  return active_goal(mission, senses, hold_goals);
}

}  // namespace fleetpact
