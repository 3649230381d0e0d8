#include "runtime/sim/work/job_ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "protocol/jobs/site.hpp"

namespace fleetpact {

JobLedger::JobLedger(RunState& state) : state_(state) {
  const std::vector<Job>& all = state.scenario.jobs;
  if (state.scenario.job_count() == 0) return;
  if (state.scenario.job_stream) draw_.emplace(*state.scenario.job_stream, state.scenario.setting);
  state.board.carried.resize(state.bodies.size());
  standing_since_.resize(state.bodies.size());
  for (std::size_t left = all.size(); left > 0; --left) unreleased_.push_back(static_cast<JobId>(left - 1));
  std::ranges::stable_sort(unreleased_, std::greater{}, [&](JobId job) { return state.board[job].release; });
  if (!unreleased_.empty()) busy_until_ = state.board[unreleased_.front()].release;
  for (const Mission& robot : state.scenario.robots) busy_until_ = std::max(busy_until_, robot.depart);
}

bool JobLedger::is_on(Slot robot, StationId station) const {
  return state_.world->touches(state_.bodies[robot].pose,
                               state_.scenario.setting.stations[index_of(station)].at.position);
}

void JobLedger::grant(std::span<const JobClaim> claims) {
  JobBoard& board = state_.board;
  std::vector<JobClaim> in_order(claims.begin(), claims.end());
  std::ranges::stable_sort(in_order, {}, &JobClaim::robot);
  for (const auto& [robot, job] : in_order) {
    const auto waiting = std::ranges::find(board.waiting, job);
    if (waiting == board.waiting.end() || board.carried_by(robot)) continue;
    const StationId first = board[job].stops.front();
    if (!is_on(index_of(robot), first)) continue;
    board.waiting.erase(waiting);
    board.carried[index_of(robot)] = CarriedJob{job, 0};
    standing_since_[index_of(robot)] = state_.tick;
    events_.push_back({JobEvent::Kind::begun, job, robot, first});
    ++begun_;
    total_wait_ += state_.tick - board[job].release;
    longest_wait_ = std::max(longest_wait_, state_.tick - board[job].release);
  }
}

void JobLedger::release() {
  JobBoard& board = state_.board;
  for (; !unreleased_.empty() && board[unreleased_.back()].release <= state_.tick; unreleased_.pop_back())
    post(unreleased_.back());
  for (; draw_ && !draw_->is_over(); draw_->advance()) {
    busy_until_ = std::max(busy_until_, draw_->release());
    if (draw_->release() > state_.tick) break;
    board.drawn.emplace(draw_->id(), draw_->job());
    post(draw_->id());
  }
}

void JobLedger::post(JobId job) {
  JobBoard& board = state_.board;
  const auto place = std::ranges::upper_bound(board.waiting, board[job].priority, std::greater{},
                                              [&](JobId other) { return board[other].priority; });
  board.waiting.insert(place, job);
  events_.push_back({JobEvent::Kind::released, job});
}

void JobLedger::serve(Slot robot, CarriedJob carried) {
  const Setting& setting = state_.scenario.setting;
  const std::vector<StationId>& stops = state_.board[carried.job].stops;
  const StationId stop = stops[carried.stop];
  std::optional<Tick>& since = standing_since_[robot];
  if (!is_on(robot, stop)) return since.reset();
  if (!since) since = state_.tick;
  busy_until_ = std::max(busy_until_, state_.tick);
  constexpr double kRounding = 1e-6;
  const double dwell_ticks = setting.stations[index_of(stop)].dwell / setting.tick_seconds;
  if (static_cast<double>(state_.tick - *since) < dwell_ticks - kRounding) return;

  since.reset();
  events_.push_back({JobEvent::Kind::served, carried.job, RobotId{robot}, stop});
  ++carried.stop;
  state_.board.carried[robot] = carried;
  if (carried.stop < stops.size()) return;
  state_.board.carried[robot].reset();
  state_.board.drawn.erase(carried.job);
  events_.push_back({JobEvent::Kind::done, carried.job, RobotId{robot}});
  ++done_;
}

void JobLedger::mark(std::vector<JobEvent>& events) {
  release();
  for (Slot robot = 0; robot < state_.board.carried.size(); ++robot) {
    if (const std::optional<CarriedJob> carried = state_.board.carried[robot]) serve(robot, *carried);
  }
  events.swap(events_);
  events_.clear();
}

std::string JobLedger::why_waiting(const Job& job, const jobs::Site& site) const {
  bool has_worker = false;
  bool has_way = false;
  for (Slot robot = 0; robot < state_.bodies.size(); ++robot) {
    if (!jobs::takes_jobs(state_.scenario.robots[robot])) continue;
    has_worker = true;
    if (!site.way(state_.bodies[robot].pose.position, job)) continue;
    has_way = true;
    if (state_.faults.crashed_for_good(robot) || state_.faults.paused_for_good(robot)) continue;
    return fmt::format("no robot has begun it at its first stop, '{}'", site[job.stops.front()].name);
  }
  if (!has_worker) return "no robot takes jobs, since each has goals of its own";
  return has_way ? "every robot that could do it is out for good"
                 : "walls cut every robot off from one of its stops";
}

std::string JobLedger::why_carried(Slot robot, CarriedJob carried) const {
  const StationId stop = state_.board[carried.job].stops[carried.stop];
  const bool is_out = state_.faults.crashed_for_good(robot) || state_.faults.paused_for_good(robot);
  return fmt::format("{} has begun it, and {} '{}'", state_.title(robot),
                     is_out ? "is out for good before" : "has yet to serve",
                     state_.scenario.setting.stations[index_of(stop)].name);
}

void JobLedger::sum_up(Summary& summary) const {
  const JobBoard& board = state_.board;
  constexpr double kSecondsInAnHour = 3600;
  const double seconds = static_cast<double>(state_.tick.value) * state_.scenario.setting.tick_seconds;
  summary.jobs_done = done_;
  summary.jobs_per_hour = seconds > 0 ? kSecondsInAnHour * static_cast<double>(done_) / seconds : 0;
  summary.mean_job_wait =
      static_cast<double>(total_wait_) / static_cast<double>(std::max<std::int64_t>(1, begun_));
  summary.longest_job_wait = longest_wait_;
  if (is_finished()) return;
  for (Slot robot = 0; robot < board.carried.size(); ++robot) {
    if (const std::optional<CarriedJob> carried = board.carried[robot])
      summary.pending_jobs.push_back({board[carried->job].name, why_carried(robot, *carried)});
  }
  const jobs::Site site(state_.scenario.setting, state_.scenario.robots);
  for (const JobId job : board.waiting) {
    summary.pending_jobs.push_back({board[job].name, why_waiting(board[job], site)});
    summary.longest_job_wait = std::max(summary.longest_job_wait, state_.tick - board[job].release);
  }
  const auto add_unreleased = [&](const Job& job) {
    summary.pending_jobs.push_back(
        {job.name, fmt::format("it is not released until tick {}", job.release.value)});
  };
  for (std::size_t left = unreleased_.size(); left > 0; --left) add_unreleased(board[unreleased_[left - 1]]);
  for (std::optional<JobDraw> rest = draw_; rest && !rest->is_over(); rest->advance())
    add_unreleased(rest->job());
}

}  // namespace fleetpact
