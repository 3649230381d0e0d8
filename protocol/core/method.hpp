// What a coordination method gives the runtime: minds, and a description of itself.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "geometry/map.hpp"
#include "protocol/core/mind.hpp"
#include "protocol/core/mission.hpp"
#include "protocol/core/work.hpp"

namespace fleetpact {

class Planner;  // geometry/plane/planner.hpp

/// Input that cannot be run. The message names the cause and the remedy.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class ArbiterKind : std::uint8_t {
  local,
  central,
  hybrid,  ///< Robots follow the central arbiter while they hear it, and otherwise go on as under `local`.
};

using OptionValue = std::variant<double, std::string>;

/// One key under `options`: a word if it has `choices`, and otherwise a number.
struct OptionInfo {
  std::string name;
  std::string help;
  OptionValue fallback;
  std::vector<std::string> choices{};
  double least = 0;
  double most = 0;
  bool whole = false;
};

/// What robots know of their bodies, if those are outside vehicles.
struct VehicleTerms {
  double position_error = 0;  ///< How far one may be from the line that it was given, in metres.
  double range = 0;           ///< The scenario's, since Setting::range is raised to what vehicles need.
  std::string prefix;         ///< Of the ids of this run's orders.

  static auto fields(auto& self, auto&& visit) { return visit(self.position_error, self.range, self.prefix); }
};

/// What every robot knows before a run starts. Nothing in it is about any one robot.
struct Setting {
  Map map;
  ArbiterKind arbiter = ArbiterKind::local;
  std::uint64_t seed = 1;
  double tick_seconds = 0.1;
  bool hold_goals = true;
  double range = 4;  ///< Of sensing and of the radio. On a grid it is λ, in steps over free cells.
  int rounds = 64;
  /// False in real time, where a host may freeze between deciding on a move and commanding it.
  bool lockstep = true;
  /// Those that the user gave, already checked against the method's OptionInfo.
  std::map<std::string, OptionValue, std::less<>> options;
  /// Plans ways in the plane. set_up_method supplies the built-in one unless this is set.
  std::shared_ptr<const Planner> planner{};
  /// Each kind of body in the fleet, once. set_up_method fills it in for a run in the plane.
  std::vector<Body> bodies{};
  std::optional<VehicleTerms> vehicles{};  ///< The runtime sets it.
  double sensor_error =
      0;  ///< In the plane: how far a sensed position of another body may be off, in metres.
  std::vector<Station> stations{};

  bool has_central_arbiter() const { return arbiter != ArbiterKind::local; }

  /// The answer may lie in `info`, so copy it if that is a temporary.
  const OptionValue& option(const OptionInfo& info) const {
    const auto given = options.find(info.name);
    return given == options.end() ? info.fallback : given->second;
  }
  static auto fields(auto& self, auto&& visit) {
    return visit(self.map, self.arbiter, self.seed, self.tick_seconds, self.hold_goals, self.range,
                 self.rounds, self.lockstep, self.options, self.vehicles, self.sensor_error, self.stations);
  }
};

/// A method, set up for one run in one process. It owns the read-only data that its minds share, and
/// outlives them. Any thread may ask it for a mind.
class Method {
 public:
  virtual ~Method() = default;

  virtual std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const = 0;
  /// Called under the central and hybrid arbiters only. Null if the method has no use for one.
  virtual std::unique_ptr<Mind> arbiter(Epoch epoch) const = 0;

  /// For the referee: the method's own rule of motion that a step breaks, in words that follow the robot's
  /// name. Empty if it breaks none. The referee counts breaches, and prevents none.
  virtual std::string breach(const Pose& /*from*/, const Pose& /*to*/) const { return {}; }

  /// For a replay: what the method makes of the map, such as its regions.
  virtual void sketch(Sketch& /*sketch*/) const {}
  /// For a replay: a word or two on what a message is, such as "grant". Empty if it cannot tell.
  virtual std::string kind_of(const Message& /*message*/) const { return {}; }
};

/// The world that a method's minds understand.
enum class Habitat : std::uint8_t {
  grid,    ///< On any other map it runs on a lattice, laid over the plane.
  plane,   ///< It takes a grid map as a plane of 1 m squares.
  either,  ///< That of the map.
};

/// How a method's minds learn what is around them.
enum class Perception : std::uint8_t {
  map_and_radio,  ///< Setting::map, and Senses::bodies.
  range_sensor,   ///< Senses::scan alone. The setting has no map and no planner, and no robot is in radio
                  ///< range.
};

/// What a method can do beyond running a scenario. The runtime refuses whatever a method does not declare.
struct Abilities {
  /// Its minds implement Mind::set_mission.
  bool live_goals = false;
  /// It avoids collisions, and copes with a body that keeps its own pace, such as an outside vehicle. In the
  /// plane its minds move only through a Follower. On a grid they rely on no move being made, unless
  /// Setting::lockstep.
  bool any_body = false;
  /// Its minds know ArbiterKind::hybrid.
  bool hybrid = false;
  /// Its robots keep to Map::lanes, in their direction. A Follower sees to speed limits and zones.
  bool lanes = false;
};

struct MethodInfo {
  std::string name;
  std::vector<OptionInfo> options;
  std::vector<std::string> counters;  ///< The summary lists each one, even at 0.
  /// Whether every robot of a solvable scenario arrives once the faults have ended.
  bool promises_arrival = false;
  /// Throws BadInput for a setting that the method cannot run in. The setting does not outlive the call.
  std::function<std::unique_ptr<Method>(const Setting&)> set_up;
  Habitat habitat = Habitat::grid;
  /// Optional. Throws BadInput for a fleet that the method cannot run. No mind learns of the fleet by it.
  std::function<void(const Setting&, std::span<const Mission>)> check_fleet{};
  Perception perception = Perception::map_and_radio;
  /// False if the promise is only that each robot touches its goals, and so is void under `hold_goals`.
  bool promises_holding = true;
  Abilities abilities{};
  /// Optional. The least radio.range for a fleet whose largest body reaches so far, both in metres. A range
  /// that the scenario leaves open grows to it.
  std::function<double(double reach)> least_range{};
};

/// The methods that a scenario can name.
using Registry = std::vector<MethodInfo>;

/// Throws BadInput if there is none of that name.
const MethodInfo& find_method(const Registry& registry, const std::string& name);

/// The same, and throws BadInput, naming the methods that would do, unless it declares that ability.
const MethodInfo& require_ability(const Registry& registry, const std::string& name,
                                  bool Abilities::*ability);

}  // namespace fleetpact
