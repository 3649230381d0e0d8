#include "tools/web/guide.hpp"

#include <algorithm>

#include "geometry/plane/vector.hpp"
#include "protocol/methods/set_up.hpp"

namespace fleetpact {

Guide::Guide(const Scenario& scenario, const Registry& methods)
    : scenario_(scenario), goals_(scenario.robots.size()) {
  const auto info = std::ranges::find(methods, scenario.method, &MethodInfo::name);
  if (info == methods.end()) return;
  has_radio_ = info->perception == Perception::map_and_radio;
  try {
    method_ = set_up_method(*info, scenario.setting, scenario.robots);
  } catch (const BadInput&) {
    method_ = nullptr;  // A trace of another version's making can still be watched.
  }
}

void Guide::follow(const Frame& frame) {
  for (std::size_t robot = 0; robot < goals_.size(); ++robot) {
    const Mission& mission = scenario_.robots[robot];
    std::size_t& goal = goals_[robot];
    while (frame.tick >= mission.depart && goal + 1 < mission.goals.size() &&
           distance(frame.poses[robot].position, mission.goals[goal]) <= kGoalTolerance) {
      ++goal;
    }
  }
}

Sketch Guide::map_sketch() const {
  Sketch sketch;
  if (method_) method_->sketch(sketch);
  return sketch;
}

}  // namespace fleetpact
