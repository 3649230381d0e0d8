#include "protocol/methods/cocktail/boundary.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fleetpact::cocktail {
namespace {

/// A passage has to hold a berth on each side, and between them a probe that lies across a bend.
constexpr double kBerthsInAPassage = 3.2;
/// The sine of the sharpest angle at which a robot within its berth steers out again.
constexpr double kSteerOut = 0.5;

struct Passage {
  std::size_t one = 0;
  std::size_t other = 0;
  double width = 0;
};

}  // namespace

Boundary::Boundary(std::span<const VisibleObject> objects, double widest_berth)
    : objects_(objects), berth_(widest_berth) {
  for (const VisibleObject& object : objects) {
    if (object.is(Echo::Kind::shadow) || object.d_min >= 2 * berth_) continue;
    near_.push_back(&object);
    if (object.robot()) is_certain_ = false;
  }
  std::ranges::sort(near_, {}, [](const VisibleObject* object) { return std::pair(object->d_min, object); });
  if (near_.size() > 1) fit_passages();
}

void Boundary::fit_passages() {
  std::vector<std::size_t> clump(near_.size());
  std::iota(clump.begin(), clump.end(), 0);
  std::vector<Passage> passages;
  for (std::size_t other = 1; other < near_.size(); ++other) {
    for (std::size_t one = 0; one < other; ++one) {
      if (near_[one]->is_moving() || near_[other]->is_moving()) continue;
      const double width = gap(near_[one]->grown, near_[other]->grown);
      if (width >= -kCollisionDepth) {
        passages.push_back({one, other, width});
      } else if (const std::size_t from = clump[other], to = clump[one]; from != to) {
        std::ranges::replace(clump, from, to);
      }
    }
  }
  for (const auto& [one, other, width] : passages) {
    // Two parts of one ragged wall have a gap too, but other parts fill it.
    if (clump[one] == clump[other] && dot(near_[one]->towards, near_[other]->towards) > 0) continue;
    if (width < kNarrowest) {
      is_certain_ = false;
    } else {
      // No need to shrink further than takes the farther side out of the probe's reach.
      berth_ = std::min(berth_, std::max(width / kBerthsInAPassage, near_[other]->d_min / 2));
    }
  }
}

bool Boundary::blocks(const VisibleObject& object, Point direction) const {
  const double approach = dot(direction, object.towards);
  if (object.d_min <= berth_) return approach > -std::min(kSteerOut, 1 - (object.d_min / berth_));
  return object.d_min - (approach * berth_) < berth_ && object.gap_along({}, berth_ * direction) < berth_;
}

const VisibleObject* Boundary::blocker(Point direction) const {
  const auto found =
      std::ranges::find_if(near_, [&](const VisibleObject* object) { return blocks(*object, direction); });
  return found == near_.end() ? nullptr : *found;
}

Point Boundary::edge_of(const VisibleObject& object, Side side) const {
  Point blocked = object.towards;
  Point open = unit((static_cast<double>(side) * left_of(blocked)) - blocked);
  constexpr int kHalvings = 9;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const Point middle = unit(blocked + open);
    (blocks(object, middle) ? blocked : open) = middle;
  }
  return open;
}

std::optional<Boundary::Heading> Boundary::first_open(Heading from, Side side) {
  constexpr int kAttempts = 4;
  for (int attempt = 0; attempt < kAttempts; ++attempt, berth_ /= 2) {
    Heading way = from;
    // Each object blocks one arc of directions, so to meet one again is to have turned full circle.
    for (std::vector<const VisibleObject*> passed;;) {
      const VisibleObject* next = blocker(way.direction);
      if (next == nullptr) return way;
      if (std::ranges::count(passed, next) > 0) break;
      passed.push_back(next);
      way = {edge_of(*next, side), next};
    }
  }
  return std::nullopt;
}

std::optional<Point> Boundary::swerve(Point direction, const VisibleObject& object) const {
  const Side away = cross(direction, object.towards) > 0 ? Side::right : Side::left;
  constexpr double kProbesAhead = 4;
  constexpr double kSharpestCosine = 0.5;
  const VisibleObject* next = &object;
  Point way = direction;
  for (std::size_t turns = 0; next != nullptr; ++turns, next = blocker(way)) {
    if (turns == near_.size()) return std::nullopt;
    if (next->gap_along({}, kProbesAhead * berth_ * direction) < std::min(0.0, next->d_min))
      return std::nullopt;
    way = edge_of(*next, away);
    if (dot(way, direction) < kSharpestCosine) return std::nullopt;
  }
  return way;
}

bool Boundary::is_clear(Point step, double margin) const {
  return std::ranges::all_of(objects_, [&](const VisibleObject& object) {
    if (object.is(Echo::Kind::shadow) || object.d_min >= norm(step) + margin) return true;
    constexpr double kRounding = 1e-9;
    const double at_end = std::max(object.gap_along(step, step), 0.0);
    return object.gap_along({}, step) >= std::min({margin, object.d_min, at_end}) - kRounding;
  });
}

}  // namespace fleetpact::cocktail
