// Says how much of each lead's trail its vehicle may drive. It is a pure state machine.
//
// Safety rests on one rule: a base grows only by a line that, widened by the vehicle's reach and error, is
// clear of all that any other vehicle holds. Progress rests on another: vehicles pass each place in the
// order in which their leads did. Leads never touch, so the oldest step of all can always be released.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "geometry/plane/floor_plan.hpp"
#include "runtime/scenario.hpp"
#include "runtime/vehicles/dispatcher.hpp"

namespace fleetpact::vehicles {

/// Wide enough that a vehicle which follows the trail, with its error, stays within what the lead swept.
double lead_radius(const Body& body, double position_error, double tick_seconds);

class Traffic {
 public:
  /// Where a lead was at the end of a tick in which it moved.
  struct Footstep {
    Point at;
    Tick tick{};
    std::size_t goals_reached = 0;
  };

  /// `scenario` has a plane, which must outlive it. `prefix` is as for a Dispatcher.
  Traffic(const Scenario& scenario, double position_error, const std::string& prefix);

  std::size_t size() const { return vehicles_.size(); }
  Dispatcher& dispatcher(std::size_t robot) { return vehicles_[robot].dispatcher; }
  const Dispatcher& dispatcher(std::size_t robot) const { return vehicles_[robot].dispatcher; }

  /// Once, when every vehicle can start where it is. Until then they are only told to stop.
  void start();
  void record(std::size_t robot, const Footstep& step);
  /// When it gets new ones, which are counted from 0 again.
  void forget_goals(std::size_t robot);
  /// Once a tick: what to send each vehicle.
  std::vector<Outgoing> direct(Tick tick, double now);
  void stop_all() { is_running_ = false; }

  /// Its lead must wait for it.
  bool holds_back(std::size_t robot) const;
  bool has_caught_up(std::size_t robot) const { return vehicles_[robot].trail.size() == 1; }
  /// The step with which its lead reached the last of the goals that the vehicle has passed.
  const Footstep& last_goal(std::size_t robot) const { return vehicles_[robot].last_goal; }
  /// Empty if nothing is wrong with it, or near it.
  std::string trouble(std::size_t robot) const;

 private:
  /// A mark counts the steps of a trail from the start of the run.
  struct Vehicle {
    Dispatcher dispatcher;
    std::string name;
    double width = 0;       ///< Its reach and its error.
    std::size_t leash = 0;  ///< How many steps its lead may be ahead.
    std::deque<Footstep> trail{};
    std::size_t passed = 0;   ///< The mark of trail.front().
    std::size_t cleared = 0;  ///< Up to this mark, nobody is due before it.
    Footstep last_goal{};
    std::vector<Segment> held{};
    Box bounds{};  ///< Of its trail and what it holds, with its width.
    const Vehicle* stopped_by = nullptr;

    const Footstep& step(std::size_t mark) const { return trail[mark - passed]; }
    std::size_t last_mark() const { return passed + trail.size() - 1; }
    void take_stock();
  };

  bool is_free(const Vehicle& own, const Segment& line) const;
  bool is_its_turn(const Vehicle& own, std::size_t mark) const;
  const Vehicle* stray_near(const Vehicle& own) const;
  std::vector<Waypoint> straightened(const Vehicle& own, std::size_t from, std::size_t to) const;
  void lead_back(Vehicle& own, double now);
  void release(Vehicle& own, Tick tick);

  const FloorPlan& floor_;
  double range_;
  std::size_t stride_;  ///< The most steps in one edge.
  std::vector<Vehicle> vehicles_;
  bool is_running_ = false;
};

}  // namespace fleetpact::vehicles
