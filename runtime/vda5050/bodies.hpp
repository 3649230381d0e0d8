// Which outside vehicles a run has, and how they are reached.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "runtime/cluster/address.hpp"

namespace fleetpact {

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

}  // namespace fleetpact
