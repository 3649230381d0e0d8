#include "geometry/plane/floor_plan.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/clear_sweep.hpp"
#include "geometry/plane/first_collision.hpp"

namespace fleetpact {
namespace {

std::vector<Segment> walls_of(const Outlines& outlines) {
  std::vector<Segment> walls;
  const auto add = [&](const Polygon& polygon, bool free_inside) {
    const bool reversed = (signed_area(polygon) > 0) != free_inside;
    for (std::size_t at = 0; at < polygon.size(); ++at) {
      const Segment edge = edge_of(polygon, at);
      walls.push_back(reversed ? Segment{edge.to, edge.from} : edge);
    }
  };
  add(outlines.boundary, true);
  for (const Polygon& obstacle : outlines.obstacles) add(obstacle, false);
  return walls;
}

std::vector<Segment> walls_of(const Raster& raster) {
  const Grid& cells = *raster.cells;
  std::vector<Segment> walls;
  for (const Cell along : kDirections) {
    const Cell right{along.y, -along.x};
    const auto has_wall = [&](Cell cell) { return cells.is_free(cell) && !cells.is_free(cell + right); };
    const auto corner = [&](Cell cell, double ahead) {
      const Point local =
          centre_of(cell) + (0.5 * (Point{1, 1} + centre_of(right) + (ahead * centre_of(along))));
      return to_world(raster.origin, raster.resolution * local);
    };
    for (Cell first; first.y < cells.height(); ++first.y) {
      for (first.x = 0; first.x < cells.width(); ++first.x) {
        if (!has_wall(first) || has_wall(first - along)) continue;
        Cell last = first;
        while (has_wall(last + along)) last = last + along;
        walls.push_back({corner(first, -1), corner(last, 1)});
      }
    }
  }
  return walls;
}

std::vector<Box> obstacle_boxes(const FloorPlan::Source& source) {
  std::vector<Box> boxes;
  if (const auto* outlines = std::get_if<Outlines>(&source)) {
    for (const Polygon& obstacle : outlines->obstacles) boxes.push_back(Box::of(obstacle));
  }
  return boxes;
}

bool is_free_cell(const Raster& raster, Point p) {
  const Point local = to_local(raster.origin, p) / raster.resolution;
  const Grid& cells = *raster.cells;
  return local.x >= 0 && local.y >= 0 && local.x < cells.width() && local.y < cells.height() &&
         cells.is_free({static_cast<int>(local.x), static_cast<int>(local.y)});
}

}  // namespace

struct FloorPlan::Index {
  BoxTree walls;
  BoxTree obstacles;
};

FloorPlan::FloorPlan(Source source)
    : source_(std::move(source)),
      walls_(std::visit([](const auto& drawn) { return walls_of(drawn); }, source_)),
      index_(std::make_unique<const Index>(Index{BoxTree(walls_), BoxTree(obstacle_boxes(source_))})) {
  if (const auto* outlines = std::get_if<Outlines>(&source_)) {
    bounds_ = Box::of(outlines->boundary);
  } else {
    for (const Segment& wall : walls_) bounds_.add(wall.from);
  }
}

FloorPlan::~FloorPlan() = default;

std::vector<Segment> FloorPlan::walls_near(const Box& box) const {
  std::vector<std::uint32_t> found = index_->walls.meeting(box);
  std::ranges::sort(found);
  std::vector<Segment> near;
  near.reserve(found.size());
  for (const std::uint32_t wall : found) near.push_back(walls_[wall]);
  return near;
}

bool FloorPlan::is_free(Point p) const {
  if (const auto* raster = std::get_if<Raster>(&source_)) return is_free_cell(*raster, p);
  const auto& outlines = std::get<Outlines>(source_);
  return encloses(outlines.boundary, p) &&
         std::ranges::none_of(index_->obstacles.meeting({p, p}), [&](std::uint32_t obstacle) {
           return encloses(outlines.obstacles[obstacle], p);
         });
}

Point FloorPlan::nearest_wall(Point p) const {
  if (walls_.empty()) return p;
  const Segment& first = walls_[index_->walls.nearest(p)];
  Point best = first.nearest(p);
  // A wall along an axis is its own box, so no other can be nearer.
  if (first.from.x == first.to.x || first.from.y == first.to.y) return best;
  for (const std::uint32_t wall : index_->walls.meeting(Box::around(p, distance(p, best)))) {
    const Point other = walls_[wall].nearest(p);
    if (dot(other - p, other - p) < dot(best - p, best - p)) best = other;
  }
  return best;
}

double FloorPlan::clearance(const Convex& set, double enough) const {
  if (const Point middle = set.middle(); !is_free(middle)) {
    return -distance(middle, nearest_wall(middle)) - std::max(set.radius(), 2 * kCollisionDepth);
  }
  double least = enough;
  for (const std::uint32_t wall : index_->walls.meeting(set.bounds().grown(std::max(enough, 0.0)))) {
    least = std::min(least, gap(set, Convex(walls_[wall])));
  }
  return least;
}

double FloorPlan::clearance(const Shape& shape, const Pose& pose, double enough) const {
  for (std::size_t piece = 0; piece < shape.pieces(); ++piece)
    enough = clearance(shape.piece(piece, pose), enough);
  return enough;
}

bool FloorPlan::fits(const Step& step, double margin) const {
  const auto is_clear = [&](const Convex& set) { return clearance(set, margin) >= margin; };
  const double length = distance(step.from.position, step.to.position);
  // The box of a long slanting step holds many walls that are nowhere near it, so it goes in stretches.
  constexpr double kMostStretches = 10'000;
  const double stretch = std::max(3 * step.shape.reach(), length / kMostStretches);
  if (length <= stretch) return sweeps_clear(step, is_clear);
  for (double done = 0; done < length;) {
    const Pose here = between(step.from, step.to, done / length);
    const double room = clearance(here.position) - step.shape.reach() - margin;
    const double skip = stretch / 2;
    done = std::min(length, done + (room > skip ? room : stretch));
    if (room <= skip &&
        !sweeps_clear({step.shape, here, between(step.from, step.to, done / length)}, is_clear)) {
      return false;
    }
  }
  return true;
}

std::optional<Pose> FloorPlan::first_blocked(const Shape& shape, std::span<const Pose> poses) const {
  const auto blocked = std::ranges::adjacent_find(poses, [&](const Pose& from, const Pose& to) {
    return !fits({shape, from, to}, -kTouchDepth);
  });
  return blocked == poses.end() ? std::nullopt : std::optional(*blocked);
}

std::optional<double> FloorPlan::collision(const Step& step) const {
  if (fits(step, -kCollisionDepth)) return std::nullopt;
  const double travel = distance(step.from.position, step.to.position) + step.swing();
  return first_collision(travel, [&](double moment) {
    return clearance(step.shape, between(step.from, step.to, moment), travel);
  });
}

}  // namespace fleetpact
