// The parts of a floor that are too narrow for two robots side by side.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact::partition {

// Lengths in this folder's constants are in robot radii, the paper's ρ.

/// The half-width below which two robots cannot pass, with a little to spare.
inline constexpr double kTwoLanes = 2.3;
/// The width of a flow region along a wall.
inline constexpr double kFlowWidth = 2;
/// Open space has to hold a robot beside the flow regions. This is the paper's inflated flow region.
inline constexpr double kInflatedWidth = 3;

/// A disc on a lane's centre line that touches the walls.
struct Station {
  Point position;
  double clearance = 0;
};

struct Lane {
  enum class Kind : std::uint8_t {
    one_way,     ///< From the first station to the last.
    reversible,  ///< It is the only way between its ends, so it is handed to one direction at a time.
    covered,     ///< So short that the passage regions at its ends cover it.
  };

  struct End {
    enum class Kind : std::uint8_t {
      mouth,     ///< It opens into wider space.
      junction,  ///< It meets other lanes.
      blind,
      seam,  ///< It is a ring, and meets its own other end.
    };

    Kind kind = Kind::blind;
    std::uint32_t node = 0;  ///< The same for all ends at one junction, or at one connected wider space.
    double passage = 0;      ///< The radius of the passage region here, or 0 for none.
  };

  Kind kind = Kind::reversible;
  /// At least two, at most a radius apart. A robot can drive from each to the next.
  std::vector<Station> line;
  std::array<End, 2> ends;

  Point middle() const { return line[line.size() / 2].position; }
  double length() const {
    double sum = 0;
    for (std::size_t at = 1; at < line.size(); ++at)
      sum += distance(line[at - 1].position, line[at].position);
    return sum;
  }
};

}  // namespace fleetpact::partition
