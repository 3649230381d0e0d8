#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact {

/// Finds the points near a place. Unlike a BoxTree it can grow between questions.
class PointBuckets {
 public:
  /// `side` suits questions with a radius of about that much.
  explicit PointBuckets(double side = 1) : side_(side) {}

  void add(Point at, std::uint32_t item) { buckets_[cell_at(at / side_)].push_back({at, item}); }

  /// Calls `visit(item)` for each one within `radius` of `place`, in an order that depends on nothing else.
  void visit_near(Point place, double radius, const auto& visit) const {
    const Cell low = cell_at((place - Point{radius, radius}) / side_);
    const Cell high = cell_at((place + Point{radius, radius}) / side_);
    for (Cell cell = low; cell.y <= high.y; ++cell.y) {
      for (cell.x = low.x; cell.x <= high.x; ++cell.x) {
        const auto bucket = buckets_.find(cell);
        if (bucket == buckets_.end()) continue;
        for (const Entry& entry : bucket->second) {
          if (dot(entry.at - place, entry.at - place) <= radius * radius) visit(entry.item);
        }
      }
    }
  }

 private:
  struct Entry {
    Point at;
    std::uint32_t item = 0;
  };

  double side_;
  std::unordered_map<Cell, std::vector<Entry>> buckets_;
};

}  // namespace fleetpact
