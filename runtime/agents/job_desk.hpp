// An agent's part in jobs: as the keeper of those that it accepted, and as the robot that carries one.
//
// Only a job's keeper changes its record, and only on disk. So it names one robot at most, however often it
// restarts, and that robot counts the stops that it has served on its own disk.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "protocol/core/work.hpp"
#include "runtime/agents/config.hpp"
#include "runtime/agents/records.hpp"

namespace fleetpact::agents {

class JobDesk {
 public:
  struct Addressed {
    std::string keeper;
    JobRequest request;
  };
  struct Found {
    std::string keeper;
    KeptJob job;
  };

  /// All three must outlive it.
  JobDesk(const Config& config, Records& records, Store& store,
          const std::map<std::string, std::string>& saved);

  std::optional<Found> find(const std::string& name) const;
  /// A repeat does nothing. Throws BadInput.
  void add(KeptJob job, Tick now);
  /// As the keeper. Returns why it could not be saved.
  std::string hear(const std::string& robot, const JobRequest& request);
  /// As the keeper: fails the jobs of robots that have been removed.
  void fail_abandoned();

  /// Before the mind senses. It leaves out the waiting jobs of keepers that are not up.
  const JobBoard& open(const std::function<bool(const std::string&)>& is_up);
  /// After that. `stands_at` is where the vehicle is at rest. Returns the name of a job that is now done.
  std::optional<std::string> serve(std::optional<Point> stands_at, double now);
  /// What to tell keepers, if the mind wants to begin that job. It is repeated until their records show it.
  std::vector<Addressed> requests(std::optional<JobId> begins) const;

 private:
  KeptJobs kept() const;
  std::uint32_t stops_served(JobId job) const;

  const Config& config_;
  Records& records_;
  Store& store_;
  std::vector<CarriedJob> served_;  ///< Of the last jobs that it has carried.
  JobBoard board_;
  std::optional<double> arrived_;
};

}  // namespace fleetpact::agents
