// Places the minds of a run in other processes. In lockstep, and while no host is lost, the run is the
// same as in one process. Without Setting::lockstep, ticks follow the clock.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runtime/cluster/envelope.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact {

struct Deployment {
  struct Host {
    std::string name;
    Contact contact;
    /// What it hosts, perhaps with kArbiter. The hosts without a list share the rest evenly.
    std::optional<std::vector<RobotId>> robots{};
    /// Optional: whether its process is gone, and will not be started again.
    std::function<bool()> has_ended{};
  };

  std::vector<Host> hosts;
  std::optional<SecretKey> key{};  ///< This process's own.
  /// The silence that loses a host. By default 10 s, and a second more for each 1,000 robots.
  std::optional<double> timeout_seconds{};
};

/// By slot. The arbiter is on the first host unless one lists it. Throws BadInput if a robot is left over.
std::vector<hosts::HostIndex> place_robots(const Scenario& scenario, const Deployment& deployment);

/// The factory throws RunFailure if a host is not there at the start.
FleetFactory on_hosts(Deployment deployment);

inline constexpr unsigned kMaxChildren = 64;

/// The same, on `count` children that run `program node` on loopback and do not outlive the fleet. With
/// `restarts`, one that dies is started again at the same address.
FleetFactory on_children(std::filesystem::path program, unsigned count, bool restarts = false);

}  // namespace fleetpact
