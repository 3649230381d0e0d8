#include "protocol/methods/pact/push/surroundings.hpp"

#include <algorithm>

#include "geometry/hash.hpp"

namespace fleetpact::pact {
namespace {

// As Obstacle::toll_by_metre.
constexpr double kIdleToll = 3;
constexpr double kPushedToll = 8;
// As Obstacle::toll.
constexpr double kOlderToll = 8;
constexpr double kOriginToll = 15;
constexpr double kPusherToll = 30;

}  // namespace

Surroundings::Surroundings(const Push& push)
    : push_(push),
      start_(push.view.partition().place(push.report.position).kind),
      barring_(push.pushing.begin(), push.pushing.end()) {
  for (const Claim& claim : push.claims) {
    if (claim.rank.priority == pusher().priority && claim.rank.depth == 0) barring_.push_back(claim);
  }
  obstacles_.reserve(push.view.others.size() + push.report.immobile.size());
  for (const OtherRobot& other : push.view.others) obstacles_.push_back(obstacle_of(other));
  for (const Disc& disc : push.report.immobile)
    obstacles_.push_back({disc.centre, apart(disc), 0, kPusherToll});
}

Obstacle Surroundings::obstacle_of(const OtherRobot& other) const {
  // Tolls waver, so that a tangle does not come back the same way for ever.
  const double luck = 0.75 + (unit_interval(hash_of(push_.view.now.value, push_.robot, other.body.id)) / 2);
  Obstacle obstacle{other.body.centre, apart(other.body), luck * kIdleToll};
  const std::optional<Rank> rank = other.rank();
  if (rank && rank->priority == pusher().priority) obstacle.toll_by_metre = luck * kPushedToll;
  if (rank && rank->priority > pusher().priority) obstacle.toll = luck * kOlderToll;
  if (other.body.id == pusher().priority.origin) obstacle.toll = luck * kOriginToll;
  if (other.body.id == pusher().robot) obstacle.toll = luck * kPusherToll;
  return obstacle;
}

bool Surroundings::is_single_file() const {
  return start_ == partition::RegionKind::single_lane || start_ == partition::RegionKind::passage;
}

bool Surroundings::is_clear(Point p) const {
  const double spare = (kSpare + (is_single_file() ? kHeadway : 0)) * push_.view.radius();
  return std::ranges::all_of(barring_, [&](const Claim& claim) {
    return distance(p, *claim.way) >= apart(claim.other->body) + spare;
  });
}

void Surroundings::gather(Point p, double length, std::vector<Obstacle>& near) const {
  near.clear();
  for (const Obstacle& obstacle : obstacles_) {
    const double reach = obstacle.apart + (length * push_.view.radius());
    if (dot(obstacle.centre - p, obstacle.centre - p) < reach * reach) near.push_back(obstacle);
  }
}

}  // namespace fleetpact::pact
