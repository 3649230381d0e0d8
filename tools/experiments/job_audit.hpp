#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// Holds the events of a run against its poses and its summary: no job is lost or done twice, and one robot
/// stands on each of its stops in order.
class JobAudit final : public Observer {
 public:
  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;
  void end(const Summary& summary) override;

  /// The first thing that was wrong, in words. Empty if nothing was.
  const std::string& flaw() const { return flaw_; }

 private:
  struct Progress {
    std::optional<RobotId> robot{};
    std::size_t served = 0;
    bool is_done = false;
  };

  /// What is wrong with it, or null.
  const char* follow(const JobEvent& event, const Frame& frame);

  const Scenario* scenario_ = nullptr;
  std::vector<Progress> jobs_;
  std::string flaw_;
};

}  // namespace fleetpact
