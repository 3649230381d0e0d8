#pragma once

#include "runtime/decisions.hpp"
#include "runtime/run.hpp"
#include "runtime/stage.hpp"

namespace fleetpact {

/// All the minds of a run, as the process that simulates the bodies sees them, wherever they live.
class Fleet {
 public:
  /// Why a mind takes no part in the run, though no fault says so.
  struct Absence {
    std::string reason;
    bool for_good = false;
  };

  virtual ~Fleet() = default;

  /// Takes them through the tick that the stage is set for. `decisions` comes in empty.
  virtual void think(Decisions& decisions) = 0;
  /// Null for a mind that is there.
  virtual const Absence* absence(Seat /*seat*/) const { return nullptr; }
  /// The end of the last step in which a mind was missed. To the others, that is a fault that ended then.
  virtual std::optional<Tick> last_missed() const { return std::nullopt; }
  virtual std::vector<std::string> lost_hosts() const { return {}; }
  /// Whether more goals may come, so that only a collision or RunOptions::stop ends the run.
  virtual bool stays_up() const { return false; }
};

/// Simulates the bodies and referees, from tick 0 until the run ends.
Summary conduct(Stage& stage, Fleet& fleet, const RunOptions& options);

/// Whether any observer does.
bool wants_transmissions(const RunOptions& options);
bool wants_sketches(const RunOptions& options);

}  // namespace fleetpact
