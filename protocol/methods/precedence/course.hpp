// What a robot tells others about its path, and the geometry that follows from it.
#pragma once

#include <optional>
#include <vector>

#include "geometry/plane/critical_section.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/core/path_codec.hpp"
#include "protocol/core/shape_codec.hpp"
#include "protocol/motion/clearance.hpp"

namespace fleetpact::precedence {

/// A part of a course, at the end of which the robot can wait. It waits so in a siding.
struct Move {
  Path path;
  /// For a robot with a route: the arc lengths on it at which the move starts and ends.
  double route_from = 0;
  double route_to = 0;

  static Move along(const Path& route, double from, double to) { return {route.slice(from, to), from, to}; }
  static auto fields(auto& self, auto&& visit) { return visit(self.path, self.route_from, self.route_to); }
};

/// A body as somebody sensed it.
struct Sighting {
  RobotId id{};
  Shape shape;
  Pose pose;
  bool moving = false;
  Point velocity{};  ///< For the robot that senses it. It is not sent.

  static auto fields(auto& self, auto&& visit) { return visit(self.id, self.shape, self.pose, self.moving); }
};

/// A right of way on lanes. The lower goes first.
struct Claim {
  Tick set_out;
  RobotId robot{};

  friend auto operator<=>(const Claim&, const Claim&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.set_out, self.robot); }
};

/// A claim that a robot has borrowed, to get out of the way: see remedies/right_of_way.hpp.
struct Loan {
  Claim claim;
  Tick made;
  double until = 0;  ///< An arc length of its course.

  static auto fields(auto& self, auto&& visit) { return visit(self.claim, self.made, self.until); }
};

/// A robot's way from where it was to its next goal. It never changes: another way is another course.
struct Course {
  Shape shape;
  std::vector<Move> moves;
  std::optional<Path> route{};  ///< The whole trip, if the robot may not leave it.
  Tick posted{};                ///< Where nothing else decides, the older course goes first.
  int reroutes = 0;             ///< How many courses to this goal it has given up.
  /// The parked robots that those ran into, which may be out of sight by now.
  std::vector<Sighting> shunned{};
  bool keeps_right = false;  ///< So does any course that replaces it: see keep_right().
  Tick set_out{};            ///< When the first course to this goal was posted.
  std::optional<Loan> loan{};

  static Course standing(const Shape& shape, const Pose& pose) {
    return {shape, {Move{Path({pose}, shape.swing())}}};
  }
  static auto fields(auto& self, auto&& visit) {
    return visit(self.shape, self.moves, self.route, self.posted, self.reroutes, self.shunned,
                 self.keeps_right, self.set_out, self.loan);
  }
};

/// Tells one robot's courses apart, over all its lives. Serial 0 is a body whose course is not known.
struct CourseId {
  Epoch epoch;
  std::uint32_t serial = 0;

  friend auto operator<=>(const CourseId&, const CourseId&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.epoch, self.serial); }
};

/// All its moves in one.
Path path_of(const Course& course);

/// What is left of it between two arc lengths of path_of(). There is at least one move.
std::vector<Move> moves_between(const Course& course, double from, double to);

/// A course with its spatial envelope.
struct Chart {
  explicit Chart(Course charted);

  const Path& path() const { return envelope.path(); }

  Course course;
  Envelope envelope;
};

/// Between straight paths. The safety guard needs this much to let a body pass.
inline double least_clearance(const Setting& setting) {
  return (4 * kStandoff) + sensing_margin(setting.sensor_error);
}

/// The least gap at which bodies that stand `apart` may pass each other, where `usual` is too much to ask.
double clearance_when(double apart, double usual);

/// Robots that start or end closer together than clearance_between() may pass that close just there.
std::vector<CriticalSection> sections_between(const Envelope& a, const Envelope& b, const Setting& setting);

}  // namespace fleetpact::precedence
