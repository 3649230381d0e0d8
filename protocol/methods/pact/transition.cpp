#include "protocol/methods/pact/transition.hpp"

#include <utility>

namespace fleetpact::pact {
namespace {

struct Capsule {
  std::optional<double> gate;
  double end = 0;
};

Capsule capsule_on(const Polyline& way, double length, const partition::Partition& partition) {
  const double radius = partition.radius();
  const double whole = length_of(way);
  Capsule capsule{std::nullopt, length};
  bool is_inside = false;
  for (double arc = 0, before = 0; arc <= whole && (arc <= length || is_inside);) {
    const partition::Place place = partition.place(point_at(way, arc));
    if (place.is_contested() && !is_inside && arc > 0 && !capsule.gate) capsule.gate = before;
    // It ends with a spot that touches the region's edge.
    if (is_inside || place.is_contested()) capsule.end = std::max(capsule.end, arc + (1.5 * radius));
    is_inside = place.is_contested();
    before = std::exchange(arc, arc + std::max(radius / 2, partition.leeway(place) - radius));
  }
  return capsule;
}

}  // namespace

std::optional<double> gate_of(const Polyline& way, double length, const partition::Partition& partition) {
  return capsule_on(head_of(way, length), length, partition).gate;
}

void set_transition(SpaceRequest& request, const Polyline& way, double length,
                    const partition::Partition& partition) {
  const Capsule capsule = capsule_on(way, length, partition);
  request.transition = head_of(way, capsule.end);
  request.gate = capsule.gate;
}

}  // namespace fleetpact::pact
