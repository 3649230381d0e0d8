#include "runtime/agents/job_desk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace fleetpact::agents {
namespace {

using JobState = KeptJob::State;

constexpr const char* kServedKey = "served";
constexpr std::size_t kServedKept = 1024;

}  // namespace

JobDesk::JobDesk(const Config& config, Records& records, Store& store,
                 const std::map<std::string, std::string>& saved)
    : config_(config), records_(records), store_(store) {
  if (const auto found = saved.find(kServedKey); found != saved.end())
    served_ = wire::decode<std::vector<CarriedJob>>(found->second);
}

KeptJobs JobDesk::kept() const {
  const auto* jobs = records_.find<KeptJobs>(config_.mission.name);
  return jobs == nullptr ? KeptJobs{} : *jobs;
}

std::optional<JobDesk::Found> JobDesk::find(const std::string& name) const {
  std::optional<Found> found;
  records_.each<KeptJobs>([&](const std::string& keeper, const KeptJobs& jobs) {
    const auto job = std::ranges::find(jobs, name, &KeptJob::name);
    if (job != jobs.end() && (!found || found->job.is_over())) found = {keeper, *job};
  });
  return found;
}

void JobDesk::add(KeptJob job, Tick now) {
  if (const std::optional<Found> known = find(job.name)) {
    if (known->job.stops == job.stops && known->job.priority == job.priority) return;
    throw BadInput(
        fmt::format("there is a job '{}' already, with other stops or another priority", job.name));
  }
  KeptJobs jobs = kept();
  if (jobs.size() - std::ranges::count_if(jobs, &KeptJob::is_over) >= kMostJobs)
    throw BadInput(fmt::format("this agent keeps {} open jobs already; wait, or ask another", kMostJobs));
  if (jobs.size() == 2 * kMostJobs) jobs.erase(std::ranges::find_if(jobs, &KeptJob::is_over));
  job.id = static_cast<JobId>(hash_of(store_.id(), hash_bytes(job.name), now.value));
  job.posted = now;
  jobs.push_back(std::move(job));
  if (const std::string problem = records_.write(config_.mission.name, std::move(jobs), 0); !problem.empty())
    throw BadInput("the job could not be saved: " + problem);
}

std::string JobDesk::hear(const std::string& robot, const JobRequest& request) {
  KeptJobs jobs = kept();
  const auto job = std::ranges::find(jobs, request.job, &KeptJob::id);
  if (job == jobs.end() || job->is_over()) return "";
  if (request.kind == JobRequest::Kind::cancel) {
    job->state = JobState::cancelled;
  } else if (request.kind == JobRequest::Kind::begin && job->state == JobState::waiting) {
    job->state = JobState::running;
    job->robot = robot;
  } else if (request.kind == JobRequest::Kind::finish && job->robot == robot) {
    job->state = JobState::done;
  } else {
    return "";
  }
  return records_.write(config_.mission.name, std::move(jobs), 0);
}

void JobDesk::fail_abandoned() {
  KeptJobs jobs = kept();
  bool has_changed = false;
  for (KeptJob& job : jobs) {
    const auto* carrier = job.state == JobState::running ? records_.find<Member>(job.robot) : nullptr;
    if (carrier == nullptr || !records_.is_removed(*carrier)) continue;
    job.state = JobState::failed;
    has_changed = true;
  }
  if (has_changed) records_.write(config_.mission.name, std::move(jobs), 0);
}

std::uint32_t JobDesk::stops_served(JobId job) const {
  const auto found = std::ranges::find(served_, job, &CarriedJob::job);
  return found == served_.end() ? 0 : found->stop;
}

const JobBoard& JobDesk::open(const std::function<bool(const std::string&)>& is_up) {
  const std::optional<CarriedJob> before = board_.carried_by(RobotId{0});
  std::optional<CarriedJob> carried;
  board_ = {};
  records_.each<KeptJobs>([&](const std::string& keeper, const KeptJobs& jobs) {
    const bool can_begin = is_up(keeper);
    for (const KeptJob& job : jobs) {
      const bool is_ours = job.state == JobState::running && job.robot == config_.mission.name &&
                           stops_served(job.id) < job.stops.size();
      if (!is_ours && (job.state != JobState::waiting || !can_begin)) continue;
      board_.drawn[job.id] = {job.name, job.stops, job.posted, job.priority};
      if (!is_ours) board_.waiting.push_back(job.id);
      // Two keepers may each have granted one. It finishes the one that it is on.
      if (is_ours && (!carried || stops_served(job.id) > carried->stop))
        carried = {job.id, stops_served(job.id)};
    }
  });
  std::ranges::sort(board_.waiting, [&](JobId a, JobId b) {
    return std::tuple(board_[b].priority, board_[a].release, a) <
           std::tuple(board_[a].priority, board_[b].release, b);
  });
  if (!carried || !before || carried->job != before->job) arrived_.reset();
  board_.carried = {carried};
  return board_;
}

std::optional<std::string> JobDesk::serve(std::optional<Point> stands_at, double now) {
  const std::optional<CarriedJob> carried = board_.carried_by(RobotId{0});
  if (!carried) return std::nullopt;
  const Job& job = board_[carried->job];
  const Station& station = config_.setting.stations[index_of(job.stops[carried->stop])];
  if (!stands_at || distance(*stands_at, station.at.position) > kGoalTolerance + config_.position_error()) {
    arrived_.reset();
    return std::nullopt;
  }
  arrived_ = arrived_.value_or(now);
  if (now - *arrived_ < station.dwell) return std::nullopt;
  std::vector<CarriedJob> served = served_;
  std::erase_if(served, [&](const CarriedJob& other) { return other.job == carried->job; });
  if (served.size() == kServedKept) served.erase(served.begin());
  served.push_back({carried->job, carried->stop + 1});
  if (!store_.save(kServedKey, wire::encode(served), Store::Need::durable).empty()) return std::nullopt;
  served_ = std::move(served);
  arrived_.reset();
  return carried->stop + 1 == job.stops.size() ? std::optional(job.name) : std::nullopt;
}

std::vector<JobDesk::Addressed> JobDesk::requests(std::optional<JobId> begins) const {
  std::vector<Addressed> all;
  records_.each<KeptJobs>([&](const std::string& keeper, const KeptJobs& jobs) {
    for (const KeptJob& job : jobs) {
      if (job.id == begins) all.push_back({keeper, {JobRequest::Kind::begin, job.id}});
      if (job.state == JobState::running && job.robot == config_.mission.name &&
          stops_served(job.id) >= job.stops.size())
        all.push_back({keeper, {JobRequest::Kind::finish, job.id}});
    }
  });
  return all;
}

}  // namespace fleetpact::agents
