// All the vehicles of a run, as the conductor sees them. It passes their reports to the robots and the
// robots' orders to them, and decides nothing but to stop a vehicle whose robot is down.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/sim/decisions.hpp"
#include "runtime/sim/run.hpp"
#include "runtime/vda5050/bodies.hpp"
#include "runtime/vda5050/link.hpp"

namespace fleetpact::vehicles {

class VehicleHub {
 public:
  /// All must outlive it.
  VehicleHub(const Scenario& scenario, const OutsideBodies& bodies, Link& link, const RunOptions& options);

  /// Returns once every vehicle is settled. An earlier run may have left it an order, and nobody knows what
  /// that holds. Throws RunFailure if it takes too long.
  void await_vehicles();
  /// By robot, for the start of a tick. `is_down` says which robots have no mind in it.
  std::vector<vehicle::Report> open(Tick tick, const std::vector<bool>& is_down);
  /// Sends what the robots said in that tick, and listens until it ends.
  void close(std::span<const VehicleDispatch> dispatches);
  /// Lets the vehicles drive to the ends of their bases, for a few seconds.
  void let_them_finish();
  /// Cancels every order, and waits a little for the vehicles to say so.
  void stop_all();

  const Tracker& tracker(std::size_t robot) const { return trackers_[robot]; }
  /// Empty if nothing is wrong with its vehicle, or near it.
  const std::string& trouble(std::size_t robot) const { return entries_[robot].trouble; }

 private:
  struct Entry {
    vehicle::Dispatch dispatch;  ///< Its robot's last.
    std::optional<Tick> orphaned;
    std::string trouble;
  };

  void exchange();
  std::string why_not_ready(std::size_t robot) const;
  std::string trouble_now(std::size_t robot) const;
  void tell_changes();
  void tell(const std::string& news) const;
  std::string title(std::size_t robot) const { return "robot " + scenario_.robots[robot].name + ": "; }

  const Scenario& scenario_;
  const OutsideBodies& bodies_;
  Link& link_;
  const RunOptions& options_;
  std::vector<Tracker> trackers_;
  std::vector<Entry> entries_;
  bool was_connected_ = true;
};

}  // namespace fleetpact::vehicles
