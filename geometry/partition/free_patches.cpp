#include "geometry/partition/free_patches.hpp"

#include <map>

namespace fleetpact::partition {
namespace {

Patch patch_of(Polygon polygon) {
  if (signed_area(polygon) < 0) std::ranges::reverse(polygon);
  return {std::move(polygon)};
}

/// A raster's walls, joined end to end. Where two free cells meet at a corner only, both are bevelled,
/// because a valid ring may not touch itself.
std::vector<Polygon> rings_of(const std::vector<Segment>& walls, const Raster& raster) {
  const auto key = [&](Point p) {
    const Cell corner = cell_at(to_local(raster.origin, p) / raster.resolution);
    return std::pair(corner.x, corner.y);
  };
  const auto course = [&](std::size_t wall) { return unit(walls[wall].to - walls[wall].from); };
  std::map<std::pair<int, int>, std::vector<std::size_t>> leaving;
  for (std::size_t wall = 0; wall < walls.size(); ++wall) leaving[key(walls[wall].from)].push_back(wall);

  std::vector<Polygon> rings;
  std::vector<bool> used(walls.size());
  for (std::size_t first = 0; first < walls.size(); ++first) {
    if (used[first]) continue;
    Polygon& ring = rings.emplace_back();
    for (std::size_t wall = first; !used[wall];) {
      used[wall] = true;
      const Point corner = walls[wall].to;
      const std::vector<std::size_t>& choices = leaving.at(key(corner));
      const std::size_t next = std::ranges::max(
          choices, {}, [&](std::size_t choice) { return cross(course(wall), course(choice)); });
      const double bevel = raster.resolution / 100;
      if (choices.size() > 1) ring.push_back(corner - (bevel * course(wall)));
      ring.push_back(choices.size() > 1 ? corner + (bevel * course(next)) : corner);
      wall = next;
    }
  }
  return rings;
}

Patches patches_of(const std::vector<Polygon>& rings) {
  Patches patches;
  for (const Polygon& ring : rings) {
    if (signed_area(ring) > 0) patches.push_back({ring});
  }
  // A hole belongs to the smallest outline round it.
  std::ranges::sort(patches, {}, &Patch::area);
  for (const Polygon& ring : rings) {
    if (signed_area(ring) > 0) continue;
    const auto owner = std::ranges::find_if(
        patches, [&](const Patch& patch) { return encloses(patch.outline, ring.front()); });
    if (owner != patches.end()) owner->holes.push_back(ring);
  }
  return patches;
}

}  // namespace

Patches free_patches(const FloorPlan& floor) {
  if (const auto* raster = std::get_if<Raster>(&floor.source()))
    return patches_of(rings_of(floor.walls(), *raster));
  const auto& outlines = std::get<Outlines>(floor.source());
  Patches free{patch_of(outlines.boundary)};
  for (const Polygon& obstacle : outlines.obstacles) free = difference(free, {patch_of(obstacle)});
  return free;
}

}  // namespace fleetpact::partition
