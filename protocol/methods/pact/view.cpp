#include "protocol/methods/pact/view.hpp"

namespace fleetpact::pact {

double View::apart(double radii, const Polyline& way, Point body) const {
  const partition::Place place = partition().place(body);
  const bool follows = place.kind == partition::RegionKind::single_lane &&
                       dot(place.direction, unit(body - way.front())) > -0.3 &&
                       partition().place(way.front()).kind == partition::RegionKind::single_lane;
  if (!follows) return apart(radii);
  // Two can stand abreast where a lane widens. If each kept a headway from the other, neither could leave.
  const double nearest = distance(body, way);
  const bool passes = nearest >= apart(radii) && nearest < distance(body, way.back());
  return apart(radii) + (passes ? 0 : kHeadway * radius());
}

}  // namespace fleetpact::pact
