// The boundary that a robot follows: a line at some distance, its berth, from the objects that it sees.
//
// The paper leaves that distance open. A wide berth keeps the robot out of the fronts, and so at full speed,
// but would close passages through which it fits. So the berth shrinks wherever one is near. The robot feels
// its way with a probe that is as long as the berth is wide.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/cocktail/rules.hpp"
#include "protocol/methods/cocktail/visible_objects.hpp"

namespace fleetpact::cocktail {

/// A passage with less than this to spare, in metres, counts as closed.
inline constexpr double kNarrowest = 0.01;

class Boundary {
 public:
  struct Heading {
    Point direction;
    const VisibleObject* contact = nullptr;  ///< The object that it runs along, if any.
  };

  /// The objects must outlive it.
  Boundary(std::span<const VisibleObject> objects, double widest_berth);

  double berth() const { return berth_; }
  /// Whether fixed obstacles alone shape it, and it closes no passage that the robot might just fit through.
  bool is_certain() const { return is_certain_; }

  /// The nearest object in the way of the probe.
  const VisibleObject* blocker(Point direction) const;
  /// The first open way on turning from `from` to one side. Where there is none the berth shrinks.
  std::optional<Heading> first_open(Heading from, Side side);
  /// A slight turn that gives its berth to an object which the robot would pass anyway.
  std::optional<Point> swerve(Point direction, const VisibleObject& object) const;
  /// Whether a straight way keeps `margin` from everything, or as much as there is at either of its ends.
  bool is_clear(Point step, double margin) const;

 private:
  void fit_passages();
  bool blocks(const VisibleObject& object, Point direction) const;
  /// The direction in which the probe just clears an object that blocks it.
  Point edge_of(const VisibleObject& object, Side side) const;

  std::span<const VisibleObject> objects_;
  std::vector<const VisibleObject*> near_;  ///< Those that the probe can reach, nearest first.
  double berth_;
  bool is_certain_ = true;
};

}  // namespace fleetpact::cocktail
