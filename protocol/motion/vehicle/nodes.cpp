#include "protocol/motion/vehicle/nodes.hpp"

#include "protocol/safety/safety_margins.hpp"

namespace fleetpact::vehicle {
namespace {

/// Each corner is compared with the place at the same share of the edge. So a way there and back is not
/// taken for a straight one, and a share of an edge stands for the same share of the path.
bool can_join(const Path& line, std::size_t first, std::size_t last) {
  const std::vector<double>& arcs = line.arcs();
  for (std::size_t corner = first + 1; corner < last; ++corner) {
    const double share = (arcs[corner] - arcs[first]) / (arcs[last] - arcs[first]);
    const Point on_edge = between(line.poses()[first].position, line.poses()[last].position, share);
    if (distance(on_edge, line.poses()[corner].position) > SafetyMargins::kShortCut) return false;
  }
  return true;
}

}  // namespace

std::vector<Waypoint> nodes_along(const Path& line, double longest) {
  const std::vector<double>& arcs = line.arcs();
  std::vector<Waypoint> nodes;
  for (std::size_t first = 0, last = 1; last < arcs.size(); first = last++) {
    while (last + 1 < arcs.size() && arcs[last + 1] - arcs[first] <= longest &&
           can_join(line, first, last + 1))
      ++last;
    // Only a single straight stretch can be too long.
    const double parts = std::ceil(((arcs[last] - arcs[first]) / longest) - 1e-9);
    for (int part = 1; part < parts; ++part) {
      const double arc = std::lerp(arcs[first], arcs[last], part / parts);
      nodes.push_back({line.pose_at(arc).position, arc});
    }
    nodes.push_back({line.poses()[last].position, arcs[last]});
  }
  return nodes;
}

}  // namespace fleetpact::vehicle
