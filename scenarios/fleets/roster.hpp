#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "protocol/core/method.hpp"
#include "protocol/core/mission.hpp"

namespace fleetpact {

/// Collects a fleet, wherever its robots come from, and refuses a robot that does not fit the map or
/// the robots before it. A goal that walls cut off is no such case: a run reports it as unsolvable.
class Roster {
 public:
  /// Outside vehicles report their starts, and check_vehicles sees to their goals.
  enum class Bodies : bool { simulated, outside };

  /// `setting` must outlive the roster.
  explicit Roster(const Setting& setting, Bodies bodies = Bodies::simulated)
      : setting_(setting), bodies_(bodies) {}

  /// Throws BadInput that opens with `where` and names the robot.
  void add(Mission mission, std::string_view where);
  bool needs_starts() const { return bodies_ == Bodies::simulated; }
  std::size_t size() const { return fleet_.size(); }
  /// Throws the same for robots that overlap in the plane.
  std::vector<Mission> finish() &&;

 private:
  // Each throws BadInput with the bare problem.
  void claim_name(const std::string& name);
  void claim_cells(const Mission& mission);
  void check_in_the_plane(const Mission& mission) const;
  Cell free_cell(Point place, std::string_view role) const;

  const Setting& setting_;
  Bodies bodies_;
  std::vector<Mission> fleet_;
  std::vector<std::string> wheres_;  ///< By robot, in the plane.
  std::int64_t goals_ = 0;
  // To places in fleet_.
  std::unordered_map<std::string, std::size_t> names_;
  std::unordered_map<Cell, std::size_t> starts_;
  std::unordered_map<Cell, std::size_t> last_goals_;
};

}  // namespace fleetpact
