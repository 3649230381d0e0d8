#include "protocol/methods/pact/patience.hpp"

#include "protocol/core/neighbours.hpp"
#include "protocol/motion/clearance.hpp"

namespace fleetpact::pact {

void Patience::wait_for(std::vector<RobotId> blockers) {
  ++waited_;
  blockers_ = std::move(blockers);
}

bool Patience::update(const Senses& senses) {
  // A robot that is out of sight may have recovered.
  constexpr int kMemory = 40;
  if (senses.tick - last_lapse_ > kMemory * ticks()) immobile_.clear();
  std::erase_if(immobile_, [&](const Disc& disc) {
    const SensedBody* body = neighbour(senses, disc.id);
    return body != nullptr && !is_same_place(body->pose.position, disc.centre, sensor_error_);
  });
  if (!anchor_ || distance(senses.pose.position, *anchor_) > radius_ / 2) {
    anchor_ = senses.pose.position;
    waited_ = 0;
    lapses_ = 0;
  }
  if (waited_ < ticks()) return false;

  waited_ = 0;
  ++lapses_;
  last_lapse_ = senses.tick;
  for (const RobotId id : blockers_) {
    const SensedBody* body = neighbour(senses, id);
    if (body != nullptr && is_at_rest(*body) && std::ranges::count(immobile_, id, &Disc::id) == 0)
      immobile_.push_back(Disc::of(*body));
  }
  return true;
}

}  // namespace fleetpact::pact
