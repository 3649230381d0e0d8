#include "tools/experiments/measures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "tools/output/wording.hpp"

namespace fleetpact {
namespace {

using Value = std::optional<double>;

/// A run that leaves robots behind sums fewer costs, and would look the better for it.
Value if_arrived(const Summary& run, double value) {
  return run.status == Status::arrived ? Value(value) : std::nullopt;
}

Value if_done(const Summary& run, double value) {
  return run.status == Status::done ? Value(value) : std::nullopt;
}

/// Empty for a run without jobs.
Value if_jobs(const Summary& run, double value) {
  return run.jobs_done > 0 || !run.pending_jobs.empty() ? Value(value) : std::nullopt;
}

double per_robot(const Summary& run, std::uint64_t total) {
  return static_cast<double>(total) / static_cast<double>(run.robots);
}

constexpr std::array kMeasures{
    Measure{"success", "success", "Success rate (%)",
            "The share of runs in which every robot arrived, or that lasted their duration.",
            [](const Summary& run) { return Value(is_success(run.status) ? 1 : 0); }, true},
    Measure{"cost", "cost", "Sum of costs (ticks)",
            "The robots' arrival times added up, over the runs in which all arrived.",
            [](const Summary& run) { return if_arrived(run, static_cast<double>(run.sum_of_costs)); }},
    Measure{"cost_ratio", "cost/bound", "Cost over its lower bound",
            "The same, divided by what it would be if every robot were alone.",
            [](const Summary& run) -> Value {
              if (run.lower_bound == 0) return std::nullopt;
              return if_arrived(run,
                                static_cast<double>(run.sum_of_costs) / static_cast<double>(run.lower_bound));
            }},
    Measure{"makespan", "makespan", "Makespan (ticks)",
            "The last robot's arrival time, over the runs in which all arrived.",
            [](const Summary& run) { return if_arrived(run, static_cast<double>(run.makespan)); }},
    Measure{"goals_reached", "goals", "Goals reached",
            "By all robots, over the runs that lasted their duration.",
            [](const Summary& run) { return if_done(run, static_cast<double>(run.goals_reached)); }},
    Measure{"throughput", "throughput", "Throughput (goals a tick)",
            "The goals that all robots reached, divided by the duration.",
            [](const Summary& run) { return if_done(run, run.throughput()); }},
    Measure{"longest_wait", "longest wait", "Longest wait (ticks)",
            "The most ticks that a robot had a goal without reaching one, over the runs that lasted their "
            "duration.",
            [](const Summary& run) { return if_done(run, static_cast<double>(run.longest_wait)); }},
    Measure{"jobs_done", "jobs", "Jobs done",
            "Those whose last stop was served, over the runs that have jobs.",
            [](const Summary& run) { return if_jobs(run, static_cast<double>(run.jobs_done)); }},
    Measure{"jobs_per_hour", "jobs/h", "Jobs an hour", "The same, for each hour of simulated time.",
            [](const Summary& run) { return if_jobs(run, run.jobs_per_hour); }},
    Measure{"job_wait", "job wait", "A job's wait (ticks)",
            "The mean time from its release until a robot began it.",
            [](const Summary& run) { return if_jobs(run, run.mean_job_wait); }},
    Measure{"messages", "msgs/robot", "Messages for each robot",
            "Transmissions over a whole run, the arbiter's and the relays included.",
            [](const Summary& run) { return Value(per_robot(run, run.messages.sent)); }},
    Measure{"bytes", "bytes/robot", "Bytes for each robot", "The encoded size of those transmissions.",
            [](const Summary& run) { return Value(per_robot(run, run.messages.bytes)); }},
    Measure{"busiest_load", "busiest", "Load on the busiest actor (messages a tick)",
            "Messages in and out at the robot or arbiter that handled the most.",
            [](const Summary& run) { return Value(run.busiest_load); }},
    Measure{"decision", "decision", "Time to a decision (radio rounds)",
            "The round of its tick in which a robot settled on a move that it then made.",
            [](const Summary& run) { return Value(run.decision_rounds); }},
    Measure{"recovery", "recovery", "Time to recover (ticks)",
            "From the end of the last fault until every robot short of its goal has moved again, over the "
            "runs in which a fault ended and they did.",
            [](const Summary& run) { return Value(run.recovery_ticks); }},
};

}  // namespace

std::span<const Measure> measures() { return kMeasures; }

std::optional<Estimate> Measure::over(std::span<const Summary> runs) const {
  std::vector<double> samples;
  for (const Summary& run : runs) {
    if (const Value value = of(run)) samples.push_back(*value);
  }
  if (samples.empty()) return std::nullopt;
  if (!is_share) return estimate_mean(samples);
  const Estimate share = estimate_share(std::ranges::count(samples, 1.0), samples.size());
  return Estimate{100 * share.mean, 100 * share.low, 100 * share.high, share.samples};
}

std::string Measure::in_words(const std::optional<Estimate>& estimate) const {
  if (!estimate) return "-";
  std::string mean = rounded(estimate->mean);
  if (is_share) return mean + '%';
  if (estimate->samples == 1) return mean;
  // The margin gets no more decimals than three digits of the mean have.
  const double margin = estimate->high - estimate->mean;
  if (estimate->mean >= 100) return fmt::format("{} ± {}", mean, with_commas(std::llround(margin)));
  return fmt::format("{0:.{2}f} ± {1:.{2}f}", estimate->mean, margin, estimate->mean >= 10 ? 1 : 2);
}

}  // namespace fleetpact
