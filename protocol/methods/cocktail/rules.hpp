#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fleetpact::cocktail {

enum class Front : std::uint8_t { voronoi, bisector };

/// The way that a robot turns at an object.
enum class Side : std::int8_t { left = 1, right = -1 };

/// The settings common to all robots. Beside its mission and its senses they are all that a robot knows.
struct Rules {
  double tick_seconds = 0.1;
  bool hold_goals = true;
  double s_max = 0;  ///< The step upper bound: the farthest that any robot moves in one tick.
  Front front = Front::voronoi;
  Side local_direction = Side::left;
  double sensor_error = 0;  ///< How far the echoes of a robot may be from where it is.
};

namespace counters {
inline constexpr std::string_view kHitPoints = "hit_points";
/// How often a robot found that it had gone round and got nowhere.
inline constexpr std::string_view kCircles = "circles";
inline constexpr std::array kAll{kHitPoints, kCircles};
}  // namespace counters

}  // namespace fleetpact::cocktail
