#include "protocol/methods/discof/central/fleet_view.hpp"

#include <algorithm>
#include <cstdlib>

namespace fleetpact::discof::central {

void FleetView::open(Tick tick, const std::map<RobotId, Report>& reports, bool leaves_gaps) {
  locate(reports);
  Responses responses;
  for (Robot* robot : reporting_) {
    responses.clear();
    for (const Sighting& body : robot->report->bodies) {
      const Robot& other = entry(body.robot);
      responses.add(body.robot, other.sign, other.silence);
    }
    robot->state.plan_for({.leaves_gaps = leaves_gaps});
    // The old view is part old and part new by now, which is near enough for a measure of progress.
    robot->state.observe(tick, *robot->report, responses, robot->view, std::exchange(robot->excused, false));
  }
  for (Robot* robot : reporting_) look_round(*robot, robot->report->cell);
}

FleetView::Robot* FleetView::find(RobotId robot) {
  const auto found = robots_.find(robot);
  return found == robots_.end() || found->second.report == nullptr ? nullptr : &found->second;
}

std::optional<Cell> FleetView::cell_of(RobotId robot) const {
  const auto found = robots_.find(robot);
  return found == robots_.end() ? std::nullopt : found->second.cell;
}

bool FleetView::plausible(RobotId robot, const Report& report) const {
  const Grid& grid = rules_.grid();
  return grid.is_free(report.cell) && (!report.goal || grid.is_free(report.goal->cell)) &&
         std::ranges::all_of(report.bodies, [&](const Sighting& body) {
           return body.robot != robot && grid.is_free(body.cell);
         });
}

void FleetView::locate(const std::map<RobotId, Report>& reports) {
  const Grid& grid = rules_.grid();
  for (auto& [id, robot] : robots_) {
    if (robot.cell) occupants_[grid.index(*robot.cell)] = nullptr;
    robot.cell.reset();
    robot.report = nullptr;
  }
  reporting_.clear();
  for (const auto& [id, report] : reports) {
    if (!plausible(id, report)) continue;
    Robot& robot = entry(id);
    robot.report = &report;
    robot.cell = report.cell;
    reporting_.push_back(&robot);
    for (const Sighting& body : report.bodies) {
      if (!reports.contains(body.robot)) entry(body.robot).cell = body.cell;
    }
  }
  for (auto& [id, robot] : robots_) {
    if (!robot.cell) continue;
    occupants_[grid.index(*robot.cell)] = &robot;
    robot.moved = robot.presumed.path.now() != *robot.cell;
    robot.presumed = presumed_intent(id, *robot.cell);
    if (!rules_.is_hybrid) robot.presumed.ballot.priority = kImmovable;
    robot.sign = robot.report == nullptr ? SilenceDetector::Sign::none : SilenceDetector::Sign::stalled;
    if (robot.moved || (robot.report != nullptr && robot.report->can_move))
      robot.sign = SilenceDetector::Sign::alive;
    // Under the hybrid arbiter a robot that is not heard may be well. Nor is one at fault whose grants are
    // being recalled.
    if (rules_.is_hybrid || (robot.report != nullptr && robot.report->goes_own_way))
      robot.sign = SilenceDetector::Sign::alive;
    robot.silence.note(robot.sign);
  }
}

void FleetView::look_round(Robot& robot, Cell centre) {
  const Grid& grid = rules_.grid();
  const int reach = std::max(rules_.horizon, 2);
  robot.rivals.clear();
  robot.view.clear();
  for (int dy = -reach; dy <= reach; ++dy) {
    for (int dx = std::abs(dy) - reach; dx <= reach - std::abs(dy); ++dx) {
      const Cell cell = centre + Cell{dx, dy};
      Robot* other = grid.contains(cell) ? occupants_[grid.index(cell)] : nullptr;
      if (other == nullptr || other == &robot) continue;
      if (other->report != nullptr && manhattan(cell, centre) <= 2) robot.rivals.push_back(other);
      robot.view.push_back(&other->intent());
    }
  }
}

}  // namespace fleetpact::discof::central
