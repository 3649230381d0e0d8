// The central arbiter's book on a slow radio. The arbiter plans on from the end of what it has granted, and
// each cell is passed in the order of its grants. So latency costs a slow start and not each step.
//
// The order keeps the plan free of deadlock, and no more. Robots enter a cell only with the right of way, so
// a mistake here, or a grant that is recalled too late, costs time and never a collision.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "protocol/methods/discof/report.hpp"
#include "protocol/methods/discof/rules.hpp"

namespace fleetpact::discof::central {

class PassingOrder {
 public:
  explicit PassingOrder(const Rules& rules) : rules_(rules) {}

  /// Before hear(): those that are about to be heard, so that none takes another for a silent body.
  void enrol(std::span<const RobotId> robots);
  /// A robot's newest report, which it made in the tick `made` and in that life.
  void hear(RobotId id, const Report& report, Tick made, Epoch life, Tick now);
  /// After a tick's reports: recalls the grants that a silent or stuck robot holds up.
  void review(Tick now);

  /// What the robots would report if each had used all its grants.
  std::map<RobotId, Report> ends(Tick now) const;
  /// One more step for a robot of ends(), to a cell that is vacant there. It may be refused.
  void grant(RobotId id, Cell cell);
  /// For a robot that has been heard.
  Passages passages_of(RobotId id) const;
  bool is_heard(RobotId robot) const { return robots_.contains(robot); }

 private:
  /// One of a robot's steps, which leaves a cell.
  struct Departure {
    RobotId robot{};
    std::int64_t version = 0;
    std::uint32_t step = 0;
  };
  struct Step {
    Cell cell;
    std::optional<Departure> after;
  };
  struct Robot {
    Report report;
    Tick made;  ///< Of the report.
    Epoch life;
    Tick heard;
    std::int64_t delay = 0;  ///< The ticks that its reports take, and between two of them: the most of late.
    std::int64_t gap = 1;
    Tick progressed;

    std::int64_t version = 0;  ///< 0 until it is first heard.
    bool is_echoed = false;    ///< A report has named that version.
    /// Its grants are void, but it may go on with them until it hears of that.
    bool is_recalled = true;
    std::uint32_t done = 0;
    Cell cell;  ///< After `done` steps.
    std::deque<Step> steps;

    Cell end() const { return steps.empty() || is_recalled ? cell : steps.back().cell; }
    bool passes(Cell any) const;
    /// The ticks from a grant to the report that it has been used.
    std::int64_t lead() const { return (2 * delay) + gap + 1; }
  };

  void start(RobotId id, Robot& robot, Tick now);
  void note_progress(RobotId id, Robot& robot, Tick now);
  void note_bodies(const Report& report, Tick now);
  void recall(RobotId first, Tick now);
  /// Recalls all but `except` that have yet to pass the cell, or end on it.
  void clear_cell(Cell cell, RobotId except, Tick now);
  bool is_pending(const Departure& departure) const;

  const Rules& rules_;
  std::map<RobotId, Robot> robots_;
  std::map<RobotId, Cell> unheard_;  ///< Where the other bodies were last seen.
  std::map<RobotId, std::int64_t>
      gaps_;  ///< What to allow a robot that was taken for silent, should it come back.
  std::unordered_map<Cell, Departure> last_departures_;
  std::unordered_set<Cell> granted_;  ///< Those that some robot has yet to enter.
  std::unordered_set<Cell> closed_;   ///< Where a recalled robot may come to stand.
};

}  // namespace fleetpact::discof::central
