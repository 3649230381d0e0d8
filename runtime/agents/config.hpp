// What an agent is told when it starts.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "runtime/agents/messages.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/vda5050/bodies.hpp"

namespace fleetpact::agents {

/// A method, set up for the kinds of body that a fleet has at one time.
struct FleetMethod {
  std::shared_ptr<const Method> method;
  double range = 0;  ///< Minds sense and hear each other so far.
};

struct Config {
  Mission mission;      ///< The arbiter has only a name.
  std::string vehicle;  ///< "manufacturer/serial"
  Setting setting;      ///< With Setting::vehicles.
  Terms terms;
  /// The robots that its scenario lists, by their vehicles. Nothing moves until it is known where each is.
  std::map<std::string, Mission> listed;
  /// Throws BadInput.
  std::function<FleetMethod(std::span<const Body>)> set_up;

  Peer self{};
  std::vector<Peer> seeds{};
  bool needs_welcome = false;  ///< When it first joins, it waits for an answer from a seed.

  bool is_arbiter() const { return mission.name == kArbiterRobot; }
  double position_error() const { return setting.vehicles->position_error; }
};

inline std::string key_of(const VehicleName& vehicle) { return vehicle.manufacturer + '/' + vehicle.serial; }

/// For one robot of `scenario`, or kArbiterRobot. `agent` is its Store::id. Throws BadInput.
Config configure(const Scenario& scenario, const Registry& registry, const OutsideBodies& bodies,
                 const std::string& robot, std::uint64_t agent);

/// What differs, in words that follow "has". Empty if nothing does.
std::string difference(const Terms& ours, const Terms& theirs);

}  // namespace fleetpact::agents
