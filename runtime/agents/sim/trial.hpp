// One run of `chaos --agents`: a small fleet and its misfortunes, all drawn from a seed.
#pragma once

#include <cstdint>
#include <string>

#include "runtime/agents/sim/simulation.hpp"

namespace fleetpact::agents {

struct TrialOptions {
  std::string method{};  ///< If it is empty, most runs are reckless and the rest take a method that is fit.
  decltype(Simulation::alter) alter{};
  decltype(Simulation::log) log{};
};

struct TrialResult {
  std::string collision{};
  std::string broken_promise{};  ///< A job was done twice, or a rightful agent refused.
  double metres_driven = 0;
  std::size_t jobs_done = 0;

  friend bool operator==(const TrialResult&, const TrialResult&) = default;
};

/// Throws BadInput for a method that agents cannot run.
TrialResult run_trial(std::uint64_t seed, Registry registry, const TrialOptions& options = {});

}  // namespace fleetpact::agents
