// The safety guard of outside vehicles. Such a vehicle may drive to the end of its base whatever it is told
// later, and at a time of its own. So no front and no turn can share space out, and it takes explicit grants.
//
// - A robot holds its base, widened by its margins, until its vehicle reports that it has passed.
// - To add a line to it, the robot claims that line, and needs the consent of each neighbour whose sphere
//   the line enters. Beyond its sphere, a neighbour can hold nothing.
// - A neighbour consents as far as the line is clear of its own base. Of two claims that meet, that of the
//   lower id stands, and the other is cut short before its robot consents.
// - A robot that does not know what its former self held takes that to be its whole sphere.
//
// Robots need not be in the same tick. It is enough that all sense one sequence of positions, and that none
// answers a claim from a tick that it has yet to reach. Agents do not sense one sequence. Each publishes a
// bound on what it holds, which takes the place of its sphere: see docs/agents.md.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/safety/safety_margins.hpp"

namespace fleetpact {

class BaseGuard {
 public:
  struct Ask {
    std::uint64_t serial = 0;
    double width = 0;
    std::vector<Point> line;
    std::vector<RobotId> awaiting;

    static auto fields(auto& self, auto&& visit) {
      return visit(self.serial, self.width, self.line, self.awaiting);
    }
  };

  struct Consent {
    Epoch epoch;  ///< The asker's, as is the serial.
    std::uint64_t serial = 0;
    double length = 0;  ///< Of the line.

    static auto fields(auto& self, auto&& visit) { return visit(self.epoch, self.serial, self.length); }
  };

  /// All that lies within `width` of a line.
  struct Bound {
    std::vector<Point> line;
    double width = 0;
    bool is_exact = false;  ///< It is an anchor, and not a sphere round a place.
  };

  struct Neighbour {
    RobotId id{};
    Point place;
    SafetyMargins margins;
    bool is_abandoned = false;     ///< It holds only where it stands, and cannot be asked.
    std::optional<Bound> bound{};  ///< It holds nothing beyond this. Without one its sphere counts.
  };

  /// What became of a claim.
  struct Outcome {
    double length = 0;  ///< So much of it is now the robot's.
    std::vector<RobotId> objectors{};
  };

  BaseGuard(RobotId self, Epoch epoch, const SafetyMargins& margins)
      : self_(self), epoch_(epoch), margins_(margins) {}

  /// Once in each tick, before anything else.
  void open(Tick tick, Point place, std::vector<Neighbour> neighbours);
  /// Says what the robot's base is, whenever that changes.
  void hold(Path base) { base_ = std::move(base); }
  const std::vector<Neighbour>& neighbours() const { return neighbours_; }
  /// A neighbour that is sensed on `line`, where it has no right to be if that is part of the base.
  std::optional<RobotId> intruder_on(const Path& line) const;

  /// `line` starts at the end of the base, and the two together are no longer than the margins allow.
  void claim(Path line);
  bool has_a_claim() const { return claim_.has_value(); }
  /// Gives up the claim from where it leaves the first `length` of `way`.
  void keep_to(const Path& way, double length);
  /// Needs has_a_claim().
  const Path& claimed() const { return claim_->line; }
  void cut_claim(double length);
  void withdraw() { claim_.reset(); }
  /// What to broadcast, if any neighbour has yet to answer.
  std::optional<Ask> ask() const;
  /// Ends the claim once all have answered, or it has waited long enough. The caller then extends the base.
  std::optional<Outcome> settle();

  /// Empty if the ask is not for this robot, or cannot be answered yet.
  std::optional<Consent> answer(RobotId from, Epoch epoch, Tick sent, const Ask& ask);
  void receive(RobotId from, const Consent& consent);

 private:
  struct Claim {
    Path line;
    Tick made;
    std::map<RobotId, double> consents{};
    std::optional<RobotId> yielded_to{};  ///< The last neighbour for whose claim it was cut.
  };

  /// How much of the claim needs no consent from it.
  double length_outside(const Neighbour& neighbour) const;
  std::vector<RobotId> awaited() const;

  RobotId self_;
  Epoch epoch_;
  SafetyMargins margins_;
  Tick tick_;
  Point place_;
  std::vector<Neighbour> neighbours_;
  std::optional<Path> base_;
  std::optional<Claim> claim_;
  std::uint64_t serial_ = 0;
};

/// Straight from each point to the next. There is at least one.
Path line_through(const std::vector<Point>& points);
std::vector<Point> points_of(const Path& line);
/// For how much of their first `length` two paths are within `tolerance` of each other.
double shared_length(const Path& line, const Path& way, double length, double tolerance);

}  // namespace fleetpact
