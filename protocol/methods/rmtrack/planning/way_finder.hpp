// One robot's turn in prioritized planning: it tries paths, from the direct to the devious, and times each
// around the trajectories of higher priority.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/rmtrack/planning/path_finder.hpp"
#include "protocol/methods/rmtrack/planning/timetable.hpp"

namespace fleetpact::rmtrack {

class WayFinder {
 public:
  /// `lifted` has the robot, and those of lower priority, who will have to keep out of its way.
  WayFinder(const Schedule& schedule, RobotId robot, std::span<const RobotId> lifted, Stamp stamp,
            const Rules& rules);

  /// To its goal, or for a robot without one, to anywhere that it can stay.
  std::optional<Timing> to_goal();
  /// To anywhere that it can stay.
  std::optional<Timing> to_rest();
  /// After a failure: why. The robots in the way come in the order in which it would meet them.
  Obstruction obstruction();

 private:
  std::vector<const Member*> in_the_way(const Path& path) const;

  std::shared_ptr<const Track> track_of(const Path& path) const;
  /// Times a path, and keeps it if it is the best so far.
  std::optional<Timing> consider(const std::optional<Path>& path);
  bool is_prompt() const;
  void try_detours(Path path, Courtesy courtesy);
  void try_refuges(const Path& direct, bool onward);

  const Schedule& schedule_;
  const Member& self_;
  const Rules& rules_;
  Shape shape_;
  Stamp stamp_;
  std::vector<const Member*> above_;
  PathFinder paths_;
  Timetable timetable_;
  std::optional<Timing> best_;
  std::optional<Path> direct_;
};

}  // namespace fleetpact::rmtrack
