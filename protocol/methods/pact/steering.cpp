#include "protocol/methods/pact/steering.hpp"

namespace fleetpact::pact {

void Steering::sense(const Senses& senses) {
  driver_.sense(senses);
  rest_arc_ = driver_.on_path() ? driver_.stopping_point() : 0;
  rest_ = driver_.on_path() ? driver_.path().pose_at(rest_arc_) : senses.pose;
}

bool Steering::has_finished() const {
  // The driver closes in on the end of a path by halving, and may leave a hair of it.
  return !driver_.on_path() || driver_.path().length() - rest_arc_ < kStandoff;
}

Polyline Steering::ahead(double length) const {
  Polyline way{rest_.position};
  if (!driver_.on_path()) return way;
  const Path& path = driver_.path();
  for (std::size_t at = path.index_at(rest_arc_) + 1; at < path.poses().size() && length > 0; ++at) {
    const double step = distance(way.back(), path.poses()[at].position);
    if (step > 1e-9) way.push_back(path.poses()[at].position);
    length -= step;
  }
  return way;
}

void Steering::take(const Polyline& way, bool turns) {
  const double swing = driver_.dynamics().shape().swing();
  std::vector<Pose> poses{rest_};
  for (const Point next : way) {
    const Pose here = poses.back();
    if (distance(here.position, next) < 1e-7) continue;
    const double heading = turns || swing == 0 ? heading_of(next - here.position) : here.heading;
    poses.insert(poses.end(), {{here.position, heading}, {next, heading}});
  }
  const Path lead = driver_.on_path() ? driver_.path().slice(driver_.at(), rest_arc_) : Path({rest_}, swing);
  rest_arc_ = lead.length();
  driver_.follow(lead.then(Path(poses, swing)));
}

}  // namespace fleetpact::pact
