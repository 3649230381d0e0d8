// Jobs that are drawn from the seed as they fall due, so that a long run holds only those that are open.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "protocol/core/work.hpp"

namespace fleetpact {

struct Setting;

/// Releases are a Poisson process that starts with a job at tick 0.
struct JobStream {
  double rate = 1;  ///< Jobs an hour.
  std::int64_t count = 0;
  std::vector<std::vector<StationId>> stops{};  ///< For each stop, the stations that it is drawn from.

  static std::string name_of(JobId job) { return "j" + std::to_string(index_of(job)); }
  /// A stop is not the one before it again, if there is a choice.
  std::vector<StationId> stops_of(JobId job, std::uint64_t seed) const;

  friend bool operator==(const JobStream&, const JobStream&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.rate, self.count, self.stops); }
};

/// Goes through a stream's jobs in order.
class JobDraw {
 public:
  /// `stream` must outlive it.
  JobDraw(const JobStream& stream, const Setting& setting);

  bool is_over() const { return drawn_ >= stream_->count; }
  // Of the next job.
  JobId id() const { return static_cast<JobId>(drawn_); }
  Tick release() const { return {static_cast<std::int64_t>(tick_)}; }
  Job job() const { return {JobStream::name_of(id()), stream_->stops_of(id(), seed_), release()}; }

  void advance();

 private:
  const JobStream* stream_;
  std::uint64_t seed_;
  double mean_gap_;  ///< In ticks.
  std::int64_t drawn_ = 0;
  double tick_ = 0;
};

}  // namespace fleetpact
