// How a run ended, and what it cost.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/core/ids.hpp"

namespace fleetpact {

enum class Status : std::uint8_t { arrived, unsolvable, stuck, timeout, collision, done };

constexpr std::string_view name_of(Status status) {
  switch (status) {
    case Status::arrived:
      return "arrived";
    case Status::unsolvable:
      return "unsolvable";
    case Status::stuck:
      return "stuck";
    case Status::timeout:
      return "timeout";
    case Status::collision:
      return "collision";
    case Status::done:
      return "done";
  }
  return "unknown";
}

/// Whether the run did all that was asked of it.
constexpr bool is_success(Status status) { return status == Status::arrived || status == Status::done; }

struct MessageCounts {
  std::uint64_t sent = 0;       ///< Transmissions: a broadcast is one, and each relay one more.
  std::uint64_t delivered = 0;  ///< By receiver, with duplicates.
  std::uint64_t dropped = 0;    ///< By receiver.
  std::uint64_t bytes = 0;      ///< Of the transmissions, as encoded.

  MessageCounts& operator+=(const MessageCounts& more) {
    sent += more.sent;
    delivered += more.delivered;
    dropped += more.dropped;
    bytes += more.bytes;
    return *this;
  }
  friend bool operator==(const MessageCounts&, const MessageCounts&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.sent, self.delivered, self.dropped, self.bytes);
  }
};

/// A robot that did not arrive.
struct Pending {
  std::string robot;  ///< Its name.
  std::string reason;

  friend bool operator==(const Pending&, const Pending&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.reason); }
};

/// A job that was not done.
struct PendingJob {
  std::string job;  ///< Its name.
  std::string reason;

  friend bool operator==(const PendingJob&, const PendingJob&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.job, self.reason); }
};

struct Summary {
  Status status = Status::timeout;
  bool interrupted = false;  ///< It was told to stop. The status is then `timeout`.
  std::int64_t robots = 0;
  std::int64_t arrived = 0;
  std::int64_t ticks = 0;
  std::int64_t collisions = 0;  ///< All in the last step, since a run stops at the first.
  std::string collision;        ///< The first of them in words: when, who and where.
  std::int64_t sum_of_costs = 0;
  /// The sum of costs of the robots that arrived, had each been alone.
  std::int64_t lower_bound = 0;
  std::int64_t makespan = 0;  ///< The largest cost of a robot that arrived.
  std::vector<Pending> pending;
  MessageCounts messages;
  std::map<std::string, std::int64_t> counters;
  std::uint64_t digest = 0;
  double wall_seconds = 0;

  /// Messages in and out for each tick, at the robot or arbiter that handled the most.
  double busiest_load = 0;
  /// Over all steps in which a body moved: the mean radio round in which its mind gave that motion.
  double decision_rounds = 0;
  /// Ticks from the last end of a fault until every robot that was then short of its goal had moved again
  /// or arrived. Empty if no fault ended during the run, or if some robot never did.
  std::optional<std::int64_t> recovery_ticks;
  std::vector<std::string> lost_hosts;  ///< Each that was lost at some time, even if it came back.
  std::int64_t breaches = 0;  ///< Steps that broke a rule of the method's own, such as a flow's direction.
  std::string breach;         ///< The first of them in words.

  std::int64_t goals_reached = 0;  ///< The robots' own. The stops of jobs do not count.
  std::int64_t longest_wait = 0;   ///< The most ticks that a robot had a goal without reaching one.
  std::int64_t jobs_done = 0;
  double jobs_per_hour = 0;
  double mean_job_wait = 0;           ///< Ticks from a job's release until a robot began it.
  std::int64_t longest_job_wait = 0;  ///< The same, or until the end for one that still waits.
  std::vector<PendingJob> pending_jobs{};
  /// Goals for each tick, in each tenth of the scenario's duration. Empty without one of ten ticks or more.
  std::vector<double> throughput_over_time{};

  /// Goals for each tick.
  double throughput() const {
    return ticks > 0 ? static_cast<double>(goals_reached) / static_cast<double>(ticks) : 0;
  }

  friend bool operator==(const Summary&, const Summary&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.status, self.interrupted, self.robots, self.arrived, self.ticks, self.collisions,
                 self.collision, self.sum_of_costs, self.lower_bound, self.makespan, self.pending,
                 self.messages, self.counters, self.digest, self.wall_seconds, self.busiest_load,
                 self.decision_rounds, self.recovery_ticks, self.lost_hosts, self.breaches, self.breach,
                 self.goals_reached, self.longest_wait, self.jobs_done, self.jobs_per_hour,
                 self.mean_job_wait, self.longest_job_wait, self.pending_jobs, self.throughput_over_time);
  }
};

}  // namespace fleetpact
