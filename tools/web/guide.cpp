#include "tools/web/guide.hpp"

#include <algorithm>

#include "geometry/plane/vector.hpp"
#include "protocol/methods/set_up.hpp"
#include "tools/web/lane_figures.hpp"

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

void Guide::follow(const JobEvent& event) {
  if (!event.robot) return;
  LiveGoal& live = live_goals_[*event.robot];
  const std::uint32_t stop = event.kind == JobEvent::Kind::served && live.job ? live.job->stop + 1 : 0;
  const std::vector<StationId> stops = scenario_.stops_of(event.job);
  live = {};
  if (event.kind == JobEvent::Kind::done || stop >= stops.size()) return;
  live = {scenario_.setting.stations[index_of(stops[stop])].at.position, CarriedJob{event.job, stop}};
}

std::optional<Point> Guide::place_of_goal(std::size_t robot) const {
  if (const auto live = live_goals_.find(static_cast<RobotId>(robot)); live != live_goals_.end())
    return live->second.place;
  const std::vector<Point>& goals = scenario_.robots[robot].goals;
  return goals.empty() ? std::nullopt : std::optional(goals[goals_[robot]]);
}

void Guide::follow(const Frame& frame) {
  for (const GoalChange& change : frame.goals) live_goals_[change.robot] = {change.goal};
  for (const JobEvent& event : frame.jobs) follow(event);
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
  if (const auto& lanes = scenario_.setting.map.lanes) sketch_lanes(*lanes, sketch);
  if (method_) method_->sketch(sketch);
  return sketch;
}

}  // namespace fleetpact
