#include "protocol/pact/view.hpp"

namespace fleetpact::pact {

double View::apart(double radii, Point from, Point body) const {
  const partition::Place place = partition().place(body);
  const bool follows = place.kind == partition::RegionKind::single_lane &&
                       dot(place.direction, unit(body - from)) > -0.3 &&
                       partition().place(from).kind == partition::RegionKind::single_lane;
  return apart(radii) + (follows ? kHeadway * radius() : 0);
}

}  // namespace fleetpact::pact
