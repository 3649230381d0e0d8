#include "geometry/plane/planner/roadmap.hpp"

#include <algorithm>
#include <numbers>

namespace fleetpact::planner {
namespace {

Cell in_tile(Cell corner, int slot) {
  return corner + Cell{slot % Roadmap::kTileSide, slot / Roadmap::kTileSide};
}

}  // namespace

Roadmap::Roadmap(const FloorPlan& floor, const Shape& shape, double pitch)
    : floor_(floor),
      pitch_(pitch),
      core_(shape.core() + kTouching),
      roomy_(shape.reach() + (shape.half_width() / 2)),
      ample_(roomy_ + pitch),
      last_(cell_at(floor.bounds().high)) {}

Cell Roadmap::cell_at(Point p) const {
  const Point local = (p - floor_.bounds().low) / pitch_;
  return {static_cast<int>(std::floor(local.x)), static_cast<int>(std::floor(local.y))};
}

Point Roadmap::centre_of(Cell cell) const {
  return floor_.bounds().low + (pitch_ * Point{cell.x + 0.5, cell.y + 0.5});
}

Box Roadmap::box_of(Cell corner) const {
  return {centre_of(corner), centre_of(in_tile(corner, kTileArea - 1))};
}

// A ball that touches the nearest wall shrinks until nothing else is in it. Its centre is the node.
template <class Nearest>
Node Roadmap::settle(Point centre, const Nearest& nearest_blocked) const {
  const Point wall = nearest_blocked(centre);
  const double clearance = distance(centre, wall);
  if (clearance >= roomy_) return {centre, std::min(clearance, ample_)};
  const bool closed = clearance + (pitch_ / std::numbers::sqrt2) < core_;
  if (closed || clearance == 0) return {centre, 0, closed};
  const Point outwards = (centre - wall) / clearance;
  Node best{centre, clearance};
  double radius = roomy_;
  constexpr int kMostShrinks = 8;
  for (int shrinks = 0; shrinks < kMostShrinks && radius > best.clearance + (kTouchDepth / 4); ++shrinks) {
    const Point middle = wall + (radius * outwards);
    const Point other = nearest_blocked(middle);
    if (const double room = distance(middle, other); room > best.clearance) best = {middle, room};
    const Point chord = other - wall;
    if (dot(chord, outwards) <= 0) break;
    radius = dot(chord, chord) / (2 * dot(chord, outwards));
  }
  if (best.clearance < core_) best.clearance = 0;
  return best;
}

std::shared_ptr<const Roadmap::Tile> Roadmap::make_tile(Cell corner) const {
  const Box box = box_of(corner);
  const bool is_open = floor_.is_free(box.low) && floor_.walls_near(box.grown(ample_)).empty();
  const auto nearest_blocked = [&](Point p) { return floor_.is_free(p) ? floor_.nearest_wall(p) : p; };
  auto tile = std::make_shared<Tile>();
  for (int slot = 0; slot < kTileArea; ++slot) {
    const Point centre = centre_of(in_tile(corner, slot));
    (*tile)[slot] = is_open ? Node{centre, ample_} : settle(centre, nearest_blocked);
  }
  return tile;
}

std::shared_ptr<const Roadmap::Tile> Roadmap::tile(Cell corner, const FreeSpace& space) const {
  std::shared_ptr<const Tile> shared;
  {
    const std::scoped_lock lock(mutex_);
    constexpr std::size_t kMostTiles = 16'384;
    if (tiles_.size() >= kMostTiles) tiles_.clear();
    std::shared_ptr<const Tile>& known = tiles_[corner];
    if (!known) known = make_tile(corner);
    shared = known;
  }
  if (!space.avoids_any_in(box_of(corner).grown(ample_ + roomy_))) return shared;
  auto own = std::make_shared<Tile>(*shared);
  for (int slot = 0; slot < kTileArea; ++slot) {
    Node& node = (*own)[slot];
    const Point centre = centre_of(in_tile(corner, slot));
    if (node.closed || !space.avoids_any_in(Box::around(centre, ample_ + distance(centre, node.position))))
      continue;
    node = settle(centre, [&](Point p) { return space.nearest_blocked(p, ample_); });
  }
  return own;
}

}  // namespace fleetpact::planner
