// What an agent tells of the whole fleet, and the changes that it accepts for it.
#include <fmt/core.h>

#include "runtime/agents/agent.hpp"

namespace fleetpact::agents {

RobotRow Agent::row_of(const std::string& robot, const std::string& vehicle, const Body& body) const {
  RobotRow row{robot, body};
  const FloorView::Heard* heard = floor_.heard(vehicle);
  if (robot == config_.mission.name) {
    row.status = driver_.status();
  } else {
    if (heard != nullptr) row.status = heard->notice.status;
    row.status.position = floor_.place_of(vehicle);
    row.is_reachable = floor_.is_up(vehicle, now_);
  }
  if (const Record* record = records_.record<PostedGoal>(robot)) {
    const auto& posted = std::get<PostedGoal>(record->value);
    row.revision = posted.revision;
    if (record->stamp.count > row.status.goal_stamp)
      row.status = {row.status.position, posted.goal, record->stamp.count};
  }
  if (!row.is_reachable) {
    row.status.reason = echoes_
                            ? "its agent is not heard on the broker"
                            : "the agent that answers has no connection to the broker: " + broker_problem_;
  }
  return row;
}

std::vector<RobotRow> Agent::robots() const {
  std::map<std::string, RobotRow> rows;
  for (const auto& [vehicle, mission] : config_.listed) {
    if (records_.find<Removal>(vehicle) == nullptr)
      rows.emplace(mission.name, row_of(mission.name, vehicle, mission.body));
  }
  records_.each<Member>([&](const std::string& robot, const Member& member) {
    if (robot != kArbiterRobot && !records_.is_removed(member))
      rows.insert_or_assign(robot, row_of(robot, member.vehicle, member.body));
  });
  std::vector<RobotRow> all;
  all.reserve(rows.size());
  for (auto& [robot, row] : rows) all.push_back(std::move(row));
  return all;
}

std::vector<JobDesk::Found> Agent::jobs() const {
  std::vector<JobDesk::Found> all;
  records_.each<KeptJobs>([&](const std::string& keeper, const KeptJobs& jobs) {
    for (const KeptJob& job : jobs) all.push_back({keeper, job});
  });
  return all;
}

void Agent::post_goal(const std::string& robot, const PostedGoal& goal) {
  if (const std::string problem = records_.write(robot, goal, tick_.value); !problem.empty())
    throw BadInput("the goal could not be saved: " + problem);
}

bool Agent::cancel_job(const std::string& name) {
  const std::optional<JobDesk::Found> found = jobs_.find(name);
  if (!found) throw BadInput(fmt::format("the fleet has no job '{}'", name));
  if (found->job.state == KeptJob::State::cancelled) return true;
  if (found->job.is_over()) throw BadInput(fmt::format("job '{}' is over already", name));
  if (!is_up(found->keeper))
    throw BadInput(
        fmt::format("job '{}' is kept by the agent of '{}', which is not heard", name, found->keeper));
  const JobRequest request{JobRequest::Kind::cancel, found->job.id};
  if (found->keeper != config_.mission.name) {
    membership_.send(found->keeper, request);
    return false;
  }
  if (const std::string problem = jobs_.hear(found->keeper, request); !problem.empty())
    throw BadInput("the job could not be saved: " + problem);
  return true;
}

void Agent::remove(const std::string& name) {
  const auto* member = records_.find<Member>(name);
  std::string vehicle = name;
  for (const auto& [listed, mission] : config_.listed) {
    if (mission.name == name) vehicle = listed;
  }
  if (member != nullptr) vehicle = member->vehicle;
  if (vehicle == config_.vehicle || floor_.is_up(vehicle, now_))
    throw BadInput(fmt::format("the agent of '{}' is up; stop it first", name));
  if (member == nullptr && !floor_.knows(vehicle))
    throw BadInput(fmt::format("the fleet has no robot or vehicle '{}'", name));
  if (!echoes_ || echoes_->proven() - connected_ < kListening)
    throw BadInput("this agent has not heard the broker for long enough to tell whether that one is up");
  Removal removal{{member == nullptr ? 0 : member->life, 0}};
  if (const FloorView::Heard* heard = floor_.heard(vehicle))
    removal.through = std::max(removal.through, heard->notice.version);
  if (const auto* earlier = records_.find<Removal>(vehicle))
    removal.through = std::max(removal.through, earlier->through);
  if (const std::string problem = records_.write(vehicle, removal, tick_.value); !problem.empty())
    throw BadInput("the removal could not be saved: " + problem);
}

}  // namespace fleetpact::agents
