// Hunts for a fault schedule under which a method collides or breaks its promise of arrival.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "runtime/sim/scenario.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/experiments/batch.hpp"

namespace fleetpact {

struct ChaosPlan {
  /// The scenario to add faults to. Without one, each run draws its own, with `fixed` laid over it.
  std::optional<Scenario> given{};
  ScenarioSource fixed{};
  std::size_t runs = 200;
  std::uint64_t seed = 1;
  /// Called on a run's own thread just before it starts, and with null after it.
  std::function<void(const Scenario*)> on_run = [](const Scenario*) {};
};

struct Finding {
  enum class Kind : std::uint8_t {
    collision,
    broken_promise,
    error,  ///< A mind threw.
  };

  Kind kind = Kind::collision;
  std::string what;
  Scenario scenario;
};

struct ChaosResult {
  std::size_t passed = 0;    ///< With a finding: the runs before its own.
  std::size_t promised = 0;  ///< Those of them that had to arrive.
  std::optional<Finding> found;
  std::optional<Finding> shrunk;  ///< Of the same kind. Its scenario fails again when saved and loaded.
  std::string excuse{};           ///< Why the first run did not have to arrive, if it did not.
};

/// Stops at the first run that fails, which depends on the plan alone. Throws BadInput.
ChaosResult chaos(const ChaosPlan& plan, const Registry& methods, const BatchOptions& options = {});

}  // namespace fleetpact
