// The algorithm of section 4, for one target: Bug2, with a dynamic M-line.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

#include "geometry/hash.hpp"
#include "protocol/methods/cocktail/boundary.hpp"
#include "protocol/methods/cocktail/lap.hpp"
#include "protocol/methods/cocktail/m_line.hpp"

namespace fleetpact::cocktail {

/// How one robot gets along, in metres and seconds.
struct Gait {
  double widest_berth = 0;
  double r_v = 0;    ///< How far it sees.
  double reach = 0;  ///< Of its shape.
  double speed = 0;
  double cycle_seconds = 0;
};

class Navigator {
 public:
  struct Course {
    Point way;  ///< How far it may go before it looks again, and has to be able to stop. Zero if hemmed in.
    std::optional<RobotId> round{};  ///< The robot that it is going round.
    bool has_hit = false;            ///< It has just defined a hit point.
    bool has_circled = false;        ///< It has just come back to where it was before.
    bool is_cut_off = false;         ///< It has just proved the target unreachable.
  };

  Navigator(Point start, Point target, const Gait& gait, Side local_direction, std::uint64_t seed);

  /// Once in each step cycle.
  Course steer(Point here, std::span<const VisibleObject> objects);

  Point target() const { return target_; }
  /// Empty while the robot is on its M-line.
  std::optional<Point> hit_point() const;

 private:
  /// Step 2 of the algorithm.
  struct Detour {
    MLine m_line;
    Lap lap;
    Side side = Side::left;
    /// Robots at rest count as obstacles, so that passing one leaves H alone.
    bool is_steadfast = false;
    std::optional<RobotId> robot{};  ///< The contact object, unless it is an obstacle.
    Point contact{};                 ///< Where the robot's origin would be if it touched that.
  };
  struct Visit {
    Point place;
    double walked = 0;
  };

  Point along_m_line(Boundary& boundary, Course& course);
  /// The contact object in this scan. Null if the detour is over.
  const VisibleObject* keep_contact(std::span<const VisibleObject> objects, const Boundary& boundary,
                                    Course& course);
  Point follow(const VisibleObject& contact, Boundary& boundary, Course& course);
  void define_hit_point(const VisibleObject& contact, Side side, bool is_steadfast, Course& course);
  /// Remembers a hit point here, and tells whether it has left one here before.
  bool has_hit_here_before();
  void judge(const Loop& loop, Course& course);
  bool sees_way_to_target(const Boundary& boundary) const;

  Point target_;
  Gait gait_;
  Side local_direction_;
  Random random_;
  Point here_;
  double walked_ = 0;
  std::optional<Detour> detour_;
  std::deque<Visit> hits_;  ///< The last few.
  int returns_ = 0;         ///< To any of those.
};

}  // namespace fleetpact::cocktail
