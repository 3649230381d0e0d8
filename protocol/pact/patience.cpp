#include "protocol/pact/patience.hpp"

namespace fleetpact::pact {
namespace {

const SensedBody* find(const Senses& senses, RobotId id) {
  const auto body = std::ranges::lower_bound(senses.bodies, id, {}, &SensedBody::id);
  return body != senses.bodies.end() && body->id == id ? &*body : nullptr;
}

}  // namespace

void Patience::wait_for(std::vector<RobotId> blockers) {
  ++waited_;
  blockers_ = std::move(blockers);
}

bool Patience::update(const Senses& senses) {
  // A robot that is out of sight may have recovered.
  constexpr int kMemory = 40;
  if (senses.tick - last_lapse_ > kMemory * ticks_) immobile_.clear();
  std::erase_if(immobile_, [&](const Disc& disc) {
    const SensedBody* body = find(senses, disc.id);
    return body != nullptr && body->pose.position != disc.centre;
  });
  if (!anchor_ || distance(senses.pose.position, *anchor_) > radius_ / 2) {
    anchor_ = senses.pose.position;
    waited_ = 0;
    lapses_ = 0;
  }
  if (waited_ < ticks_) return false;

  waited_ = 0;
  ++lapses_;
  last_lapse_ = senses.tick;
  for (const RobotId id : blockers_) {
    const SensedBody* body = find(senses, id);
    if (body != nullptr && body->velocity == Point{} && std::ranges::count(immobile_, id, &Disc::id) == 0)
      immobile_.push_back({id, body->pose.position, body->body->reach()});
  }
  return true;
}

}  // namespace fleetpact::pact
