#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "runtime/sim/decisions.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/sim/run_state.hpp"

namespace fleetpact {

/// It replaces all the goals that the robot has.
struct NewGoal {
  Slot robot = 0;
  std::optional<Point> goal{};  ///< Without one the robot is idle.

  /// Changes the robot's mission in `scenario`, which is that of `state`.
  void enter_in(Scenario& scenario, const RunState& state) const;
  /// The same where the bodies are simulated: it also starts the count of goals afresh, and tells observers.
  void begin_in(Scenario& scenario, RunState& state) const;
  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.goal); }
};

/// All the minds of a run, as the process that simulates the bodies sees them, wherever they live.
class Fleet {
 public:
  /// Why a mind takes no part in the run, though no fault says so.
  struct Absence {
    std::string reason;
    bool for_good = false;
  };

  virtual ~Fleet() = default;

  /// Takes the minds through the RunState's current tick. `decisions` comes in empty.
  virtual void think(Decisions& decisions) = 0;
  /// Between ticks, once the goal is entered in the run state's scenario: passes it on to the robot's mind.
  virtual void redirect(const NewGoal& change) = 0;
  /// Null for a mind that is there.
  virtual const Absence* absence(Slot /*slot*/) const { return nullptr; }
  /// The end of the last step in which a mind was missed. To the others, that is a fault that ended then.
  virtual std::optional<Tick> last_missed() const { return std::nullopt; }
  virtual std::vector<std::string> lost_hosts() const { return {}; }
  /// Whether more goals may come, so that only a collision or RunOptions::stop ends the run.
  virtual bool stays_up() const { return false; }
};

/// Makes the minds of a run, wherever they live. The RunState must outlive them. For other hosts, see
/// runtime/cluster/deployment.hpp.
using FleetFactory = std::function<std::unique_ptr<Fleet>(const RunState&, const RunOptions&)>;

std::unique_ptr<Fleet> in_this_process(const RunState& state, const RunOptions& options);

/// As run(), wherever the minds live.
Summary run_in(const FleetFactory& make_fleet, const Scenario& scenario, const Registry& registry,
               const RunOptions& options = {});

/// Simulates the bodies and referees, from tick 0 until the run ends.
Summary conduct(RunState& state, Fleet& fleet, const RunOptions& options);

/// Whether any observer does.
bool wants_transmissions(const RunOptions& options);
bool wants_sketches(const RunOptions& options);

}  // namespace fleetpact
