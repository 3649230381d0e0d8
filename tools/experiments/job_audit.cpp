#include "tools/experiments/job_audit.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace fleetpact {

void JobAudit::begin(const Scenario& scenario) {
  scenario_ = &scenario;
  jobs_.assign(scenario.job_count(), {});
}

const char* JobAudit::follow(const JobEvent& event, const Frame& frame) {
  if (!event.robot) return nullptr;
  Progress& job = jobs_[index_of(event.job)];
  const std::vector<StationId> stops = scenario_->stops_of(event.job);
  if (event.kind == JobEvent::Kind::begun)
    return std::exchange(job.robot, event.robot) ? "is begun twice" : nullptr;
  if (job.robot != event.robot) return "is served by a robot that did not begin it";
  if (event.kind == JobEvent::Kind::done) {
    if (std::exchange(job.is_done, true)) return "is done twice";
    return job.served < stops.size() ? "is done before its last stop" : nullptr;
  }
  if (job.served == stops.size() || event.station != stops[job.served]) return "is served out of order";
  const Point station = scenario_->setting.stations[index_of(stops[job.served++])].at.position;
  const double away = distance(frame.poses[index_of(*event.robot)].position, station);
  return away > 2 * kGoalTolerance ? "is served from afar" : nullptr;
}

void JobAudit::observe(const Frame& frame) {
  for (const JobEvent& event : frame.jobs) {
    const char* wrong = follow(event, frame);
    if (wrong == nullptr || !flaw_.empty()) continue;
    flaw_ = fmt::format("tick {}: job {} {}", frame.tick.value, scenario_->name_of_job(event.job), wrong);
  }
}

void JobAudit::end(const Summary& summary) {
  std::set<std::string> pending;
  for (const PendingJob& job : summary.pending_jobs) pending.insert(job.job);
  for (std::size_t at = 0; at < jobs_.size() && flaw_.empty(); ++at) {
    const std::string name = scenario_->name_of_job(static_cast<JobId>(at));
    if (!jobs_[at].is_done && !pending.contains(name)) flaw_ = fmt::format("job {} is lost", name);
  }
}

}  // namespace fleetpact
