#pragma once

#include <optional>
#include <span>

#include "protocol/methods/rmtrack/rules.hpp"
#include "protocol/methods/rmtrack/schedule.hpp"

namespace fleetpact::rmtrack {

enum class Courtesy : std::uint8_t {
  needed,  ///< It keeps clear of where the robots of higher priority come to rest.
  full,    ///< It keeps clear of every start and goal (Čáp et al., 2015), so that nobody is shut in.
};

/// Paths for one robot, as yet without times, round the places at which others rest.
class PathFinder {
 public:
  /// `above` are the robots of higher priority. All arguments must outlive it.
  PathFinder(const Schedule& schedule, RobotId robot, std::span<const Member* const> above,
             const Rules& rules)
      : schedule_(schedule),
        self_(schedule[robot]),
        above_(above),
        rules_(rules),
        shape_(self_.body().shape()) {}

  /// It also keeps out of `closed`.
  std::optional<Path> plan(const Pose& from, Point to, Courtesy courtesy,
                           std::span<const Convex> closed = {}) const;
  /// To a refuge, and with `onward` from there to its goal.
  std::optional<Path> plan_by(Point via, bool onward) const;
  /// The same for a robot with a route, by arc lengths on that.
  Path along_route(double via, double end) const;

  /// Whether a robot of higher priority comes to rest on it.
  bool goal_is_taken() const;

 private:
  Path first_step(const Pose& from) const;
  Region to_avoid(Courtesy courtesy, const Pose& from, Point to) const;

  const Schedule& schedule_;
  const Member& self_;
  std::span<const Member* const> above_;
  const Rules& rules_;
  Shape shape_;
};

}  // namespace fleetpact::rmtrack
