// What the broker has told an agent of the other vehicles, and from that a bound on what each may hold.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "protocol/motion/vehicle/anchoring.hpp"
#include "runtime/agents/messages.hpp"

namespace fleetpact::agents {

/// Vehicles go by "manufacturer/serial". Times are in seconds, by the agent's own clock.
class FloorView {
 public:
  /// An agent whose last notice is older counts as down.
  static constexpr double kSilence = 3;

  struct Heard {
    Notice notice;
    double at = -kInfinity;  ///< When one last came that was not retained.
  };

  struct Surroundings {
    std::vector<BaseGuard::Neighbour> neighbours{};
    std::vector<SensedBody> bodies{};  ///< They point into the view, until the next look().
    std::string hazard{};              ///< Why nothing can be claimed, if so.
  };

  explicit FloorView(double position_error) : error_(position_error) {}

  /// That vehicle is on the floor somewhere, until it is heard or removed.
  void expect(const std::string& vehicle, const std::string& robot, const Body& body);
  void remove(const std::string& vehicle, Version through);

  /// A new connection. Anything since `proven` may have been missed.
  void reconnect(double proven, double now);
  void hear(const Notice& notice, bool is_retained, double now);
  void hear(const std::string& vehicle, const vehicle::State& state, double now);
  void see(const std::string& vehicle, Point place, double now);

  /// For a robot at `place` with those margins, whose mind senses as far as `range`.
  Surroundings look(Point place, const SafetyMargins& margins, double range, double now);
  std::vector<std::string> vehicles_near(Point place, double reach) const;
  /// The vehicles that have to be asked where they are.
  std::vector<std::string> unplaced() const;
  /// Whether that anchor, or a later one, has come.
  bool has_seen(const std::string& vehicle, Version anchor) const;

  /// The last notice about that vehicle, or null.
  const Heard* heard(const std::string& vehicle) const;
  bool is_up(const std::string& vehicle, double now) const;
  bool knows(const std::string& vehicle) const { return vehicles_.contains(vehicle); }
  std::optional<Point> place_of(const std::string& vehicle) const;
  /// For a message.
  std::string name_of(RobotId robot) const;

 private:
  struct Known {
    std::string robot{};  ///< Empty for a vehicle of no fleet that we know.
    std::optional<Body> body{};
    std::optional<Heard> heard{};
    std::optional<Version> removed{};
    bool is_expected = false;

    std::vector<Point> anchor{};  ///< Only one that came on this connection.
    Version anchored{};
    std::optional<Point> place{};
    Point velocity{};
    double placed = -kInfinity;
    double blind = 0;    ///< For so long since `place` it may have moved unseen.
    bool rests = false;  ///< It has said, since its anchor came, that it stands at `place`.
    Body shown{};
  };

  Known* entry(const std::string& vehicle);
  BaseGuard::Bound bound_of(const Known& known, const SafetyMargins& margins) const;
  static RobotId id_in(const std::string& vehicle, const Known& known);

  double error_;
  std::map<std::string, Known> vehicles_;
  Body largest_{.radius = 0, .speed = 0};
  bool has_overflowed_ = false;
};

}  // namespace fleetpact::agents
