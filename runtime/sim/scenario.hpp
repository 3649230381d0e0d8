// Everything that determines a run, as checked values. The readers in scenarios/ make one from files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/core/mission.hpp"
#include "runtime/sim/job_stream.hpp"

namespace fleetpact {

/// A rectangle with its edges.
struct Area {
  Point low;
  Point high;

  bool contains(Point p) const { return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y; }
  friend bool operator==(const Area&, const Area&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.low, self.high); }
};

struct Fault {
  enum class Kind : std::uint8_t { loss, delay, duplicate, partition, mute, crash, stall, pause };

  Kind kind = Kind::loss;
  Tick at{};
  std::optional<Tick> until{};                 ///< It covers the steps from `at` to here, or for ever.
  std::optional<RobotId> target{};             ///< A robot or kArbiter. Without one it hits all.
  double probability = 1;                      ///< loss, delay, duplicate, stall
  int ticks = 1;                               ///< delay
  std::vector<std::vector<RobotId>> groups{};  ///< partition
  bool one_way = false;                        ///< partition
  std::optional<Area> area{};                  ///< stall, and any fault of the radio
  double burst = 0;  ///< loss: the mean length of an outage in ticks, or 0 to lose deliveries one by one

  /// Whether it covers the step that starts at `tick`.
  bool covers(Tick tick) const { return at <= tick && (!until || tick < *until); }
  friend bool operator==(const Fault&, const Fault&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.kind, self.at, self.until, self.target, self.probability, self.ticks, self.groups,
                 self.one_way, self.area, self.burst);
  }
};

/// How long the radio takes. Minds are told none of this.
struct RadioModel {
  double latency = 0;  ///< Of one hop, in seconds.
  double jitter = 0;   ///< A hop takes up to so much longer.
  double bitrate = 0;  ///< What one radio can send in a second, and receive. 0 is no limit.

  friend bool operator==(const RadioModel&, const RadioModel&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.latency, self.jitter, self.bitrate); }
};

struct Scenario {
  std::string method = "discof";
  Setting setting;
  Tick max_ticks{10'000};
  double radio_loss = 0;
  std::vector<Mission> robots;  ///< A RobotId is a place in this list.
  std::vector<Fault> faults;
  RadioModel radio{};
  /// The run lasts just so many ticks, whatever `max_ticks` is, unless there is a collision.
  std::optional<Tick> duration{};
  std::vector<Job> jobs{};                ///< A JobId is a place in this list.
  std::optional<JobStream> job_stream{};  ///< In place of `jobs`.

  std::size_t job_count() const { return job_stream ? job_stream->count : jobs.size(); }
  std::string name_of_job(JobId job) const {
    return job_stream ? JobStream::name_of(job) : jobs[index_of(job)].name;
  }
  std::vector<StationId> stops_of(JobId job) const {
    return job_stream ? job_stream->stops_of(job, setting.seed) : jobs[index_of(job)].stops;
  }

  static auto fields(auto& self, auto&& visit) {
    return visit(self.method, self.setting, self.max_ticks, self.radio_loss, self.robots, self.faults,
                 self.radio, self.duration, self.jobs, self.job_stream);
  }
};

}  // namespace fleetpact
