#include "protocol/methods/precedence/arbiters/by_sight.hpp"

namespace fleetpact::precedence {

std::optional<double> give_way_point(const Traveller& robot, const Sighting& body, const Setting& setting) {
  const Point from = body.pose.position;
  const double width =
      body.shape.reach() + clearance_between(robot.course().shape, body.shape, least_clearance(setting));
  const Region strip{Convex(Segment{from, from + (setting.range / 2 * unit(body.velocity))}, width)};
  const Envelope& own = robot.envelope();
  for (Stretch stretch = robot.at; stretch <= own.stretch_at(robot.progress.wish); ++stretch) {
    if (gap(own.space(stretch), strip) < 0)
      return stretch > robot.hold ? std::optional(own.from(stretch)) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace fleetpact::precedence
