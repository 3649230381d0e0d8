// What passes between a robot and its arbiter, of either kind.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "protocol/methods/precedence/course.hpp"

namespace fleetpact::precedence {

/// What becomes of a robot at the end of its course.
enum class Duty : std::uint8_t {
  onward,  ///< It leaves by itself, for another goal.
  stays,   ///< It may be moved, and then has to come back.
  free,    ///< It may be moved, and left anywhere.
  pinned,  ///< It cannot be moved: it has not departed, or is stalled or silent.
};

/// Where a robot is on its course, in arc lengths.
struct Progress {
  CourseId course;
  double at = 0;
  /// It can stop by here, and will unless it is granted more. This is the forward model of equation 10, and
  /// the robot's acknowledgement that it can yield at any section beyond.
  double hold = 0;
  double wish = 0;  ///< The hold that it needs so as not to slow down before the next revision.
  Duty duty = Duty::onward;
  Tick stirred;  ///< When it, or any robot down the chain of those that it waits for, last moved.
  /// Since when it has lost too much time on the way to this goal. It then goes before all who have not.
  std::optional<Tick> overdue{};

  static auto fields(auto& self, auto&& visit) {
    return visit(self.course, self.at, self.hold, self.wish, self.duty, self.stirred, self.overdue);
  }
};

struct Report {
  Progress progress;
  std::optional<Course> course;  ///< Left out once the listener is known to have it.
  std::vector<Sighting> bodies;
  std::int64_t lag = 0;  ///< As the robot has measured it; see RoundTrip::lag().
  bool heeds = true;     ///< False if it does not hear a centre that only advises.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.progress, self.course, self.bodies, self.lag, self.heeds);
  }
};

/// Another course for a robot. Its first move is the part of the old one that the robot holds.
struct Reroute {
  CourseId replaces;
  double from = 0;  ///< Where on the old course the new one starts.
  Course course;

  /// Where on the old course the two part.
  double shared_until() const {
    return from + (course.moves.empty() ? 0 : course.moves.front().path.length());
  }
  static auto fields(auto& self, auto&& visit) { return visit(self.replaces, self.from, self.course); }
};

/// How far a robot may go: its wish, or its critical point if that comes first.
struct Grant {
  double hold = 0;
  std::optional<RobotId> waits_for{};  ///< The robot whose precedence sets the critical point.
  Tick stirred{};                      ///< That robot's Progress::stirred.

  friend bool operator==(const Grant&, const Grant&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.hold, self.waits_for, self.stirred); }
};

/// How a centre that advises would order a critical section between a robot and one that it senses.
struct AdvisedOrder {
  RobotId other{};
  CourseId course;  ///< The other robot's.
  std::uint32_t section = 0;
  bool leads = false;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.other, self.course, self.section, self.leads);
  }
};

struct Ruling {
  CourseId course;
  std::optional<Grant> grant{};  ///< Empty if the arbiter does not have that course.
  std::optional<Reroute> reroute{};
  // Under the hybrid arbiter only.
  std::vector<AdvisedOrder> orders{};
  bool covers_neighbours = false;  ///< The centre advises every robot that this one senses.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.course, self.grant, self.reroute, self.orders, self.covers_neighbours);
  }
};

}  // namespace fleetpact::precedence
