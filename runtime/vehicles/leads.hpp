// The minds of a fleet of vehicles, and the simulated discs that they drive ahead of them.
#pragma once

#include "runtime/fleet.hpp"
#include "runtime/host.hpp"
#include "runtime/scorecard.hpp"
#include "runtime/serve.hpp"
#include "runtime/vehicles/traffic.hpp"

namespace fleetpact::vehicles {

class Leads final : public Fleet {
 public:
  /// `scenario` starts where the vehicles stand, and `traffic` has started. All but `scenario` must outlive
  /// it. Throws BadInput if vehicles stand too near a wall or each other.
  Leads(const Scenario& scenario, const Registry& registry, double position_error, Traffic& traffic,
        const RunOptions& options);

  /// One tick of the minds and their leads, whose steps go to the traffic.
  void think(Decisions& decisions) override;
  void redirect(const NewGoal& change);
  Tick tick() const { return stage_.tick; }

 private:
  void record_steps();

  Traffic& traffic_;
  Scenario scenario_;
  Stage stage_;
  Host host_;
  Scorecard scorecard_;
};

}  // namespace fleetpact::vehicles
