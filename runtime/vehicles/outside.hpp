// Drives outside vehicles over VDA 5050, in place of simulated bodies.
//
// Each robot's actor decides on its own vehicle's orders (protocol/vehicle/), wherever it lives. This process
// only carries them to the broker, and the vehicles' reports back as what the robots sense.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "runtime/fleet.hpp"
#include "runtime/hosts/address.hpp"

namespace fleetpact {

class GoalDesk;  // runtime/serve.hpp

struct BrokerAccess {
  Address address;
  std::string username{};  ///< Empty for none.
  std::string password{};
  std::filesystem::path ca_file{};  ///< With one, the connection uses TLS.
  std::filesystem::path cert_file{};
  std::filesystem::path key_file{};
};

struct VehicleName {
  std::string manufacturer;
  std::string serial;

  friend bool operator==(const VehicleName&, const VehicleName&) = default;
};

/// What a scenario says under `bodies` and `vehicle`.
struct OutsideBodies {
  BrokerAccess broker;
  std::string interface = "uagv";
  std::string version = "2.0.0";
  std::string map_id;
  double position_error = 0.1;        ///< How far a vehicle may be from the line of its base, in metres.
  std::vector<VehicleName> vehicles;  ///< By RobotId.

  /// What the topics of that robot's vehicle start with, up to their last slash.
  std::string topic(std::size_t robot) const {
    return interface + "/v2/" + vehicles[robot].manufacturer + '/' + vehicles[robot].serial + '/';
  }
};

inline constexpr std::size_t kMaxVehicles = 1000;

/// Throws BadInput if the method cannot drive vehicles, or a goal leaves one no room for its error.
void check_vehicles(const Scenario& scenario, const OutsideBodies& bodies);

/// Runs in real time, from where the vehicles say they are. Observers and the referee see what the vehicles
/// report. However it ends, it cancels the orders that are left. Throws as run() does, and RunFailure if the
/// broker or a vehicle is not there at the start. With a `desk` it stays up, as serve() does.
Summary run_on_vehicles(Scenario scenario, const Registry& registry, const OutsideBodies& bodies,
                        const Lodging& lodging, GoalDesk* desk, const RunOptions& options);

}  // namespace fleetpact
