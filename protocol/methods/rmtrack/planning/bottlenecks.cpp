#include "protocol/methods/rmtrack/planning/bottlenecks.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact::rmtrack {

std::vector<const Member*> robots_in_the_way(const Track& track, std::span<const Member* const> others,
                                             const TrackCache& tracks) {
  std::vector<std::pair<PathStep, const Member*>> met;
  for (const Member* other : others) {
    const std::size_t side = side_of(track.trajectory().robot, other->id());
    for (const Obstacle& obstacle : coordination_space(tracks, track, *other->track)) {
      const CollisionSegment& own = obstacle.sides[side];
      const CollisionSegment& theirs = obstacle.sides[1 - side];
      if (theirs.last() < other->at) continue;
      if (own.first == 0 || theirs.first <= other->reach || theirs.last() == other->track->last()) {
        met.emplace_back(own.first, other);
      }
    }
  }
  std::ranges::sort(met, {}, [](const auto& entry) { return std::pair(entry.first, entry.second->id()); });
  std::vector<const Member*> robots;
  for (const auto& [step, other] : met) {
    if (std::ranges::count(robots, other) == 0) robots.push_back(other);
  }
  return robots;
}

std::optional<Point> worst_place(const Track& track, std::optional<PathStep> wait,
                                 std::span<const Member* const> others, const TrackCache& tracks) {
  double longest = 0;
  std::optional<Point> place;
  for (const Member* other : others) {
    const auto space = shared_space(tracks, track, *other->track);
    if (!space) continue;
    const std::size_t side = side_of(track.trajectory().robot, other->id());
    for (const Obstacle& obstacle : *space) {
      const CollisionSegment& own = obstacle.sides[side];
      if (obstacle.sides[1 - side].last() < other->at || (wait && (*wait < own.first || *wait > own.last())))
        continue;
      const double length = track.to(own.last()) - track.from(own.first);
      if (length <= longest) continue;
      longest = length;
      place = track.path().pose_at(track.from(own.first) + (length / 2)).position;
    }
  }
  return place;
}

}  // namespace fleetpact::rmtrack
