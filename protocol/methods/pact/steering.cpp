#include "protocol/methods/pact/steering.hpp"

namespace fleetpact::pact {

void Steering::sense(const Senses& senses) {
  follower_->sense(senses);
  rest_arc_ = follower_->on_path() ? follower_->stopping_point() : 0;
  rest_ = follower_->on_path() ? follower_->path().pose_at(rest_arc_) : senses.pose;
}

bool Steering::has_finished() const {
  // The follower closes in on the end of a path by halving, and may leave a hair of it.
  return !follower_->on_path() || follower_->path().length() - rest_arc_ < kStandoff;
}

Polyline Steering::ahead(double length) const {
  Polyline way{rest_.position};
  if (!follower_->on_path()) return way;
  const Path& path = follower_->path();
  for (std::size_t at = path.index_at(rest_arc_) + 1; at < path.poses().size() && length > 0; ++at) {
    const double step = distance(way.back(), path.poses()[at].position);
    if (step > 1e-9) way.push_back(path.poses()[at].position);
    length -= step;
  }
  return way;
}

void Steering::take(const Polyline& way, bool turns) {
  std::vector<Pose> poses{rest_};
  for (const Point next : way) {
    const Pose here = poses.back();
    if (distance(here.position, next) < 1e-7) continue;
    const double heading = turns || swing_ == 0 ? heading_of(next - here.position) : here.heading;
    poses.insert(poses.end(), {{here.position, heading}, {next, heading}});
  }
  const Path lead =
      follower_->on_path() ? follower_->path().slice(follower_->at(), rest_arc_) : Path({rest_}, swing_);
  rest_arc_ = lead.length();
  follower_->follow(lead.then(Path(poses, swing_)));
}

}  // namespace fleetpact::pact
