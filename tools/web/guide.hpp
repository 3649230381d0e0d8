#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// Works out what a record leaves unsaid: which goal is next, and what the method can explain.
class Guide {
 public:
  /// `scenario` must outlive it. A method that is not among `methods` explains nothing.
  Guide(const Scenario& scenario, const Registry& methods);

  /// A goal that has replaced those that a robot started with.
  struct LiveGoal {
    std::optional<Point> place{};
    std::optional<CarriedJob> job{};  ///< If it is a job's next stop.
  };

  /// Takes every frame, in order.
  void follow(const Frame& frame);
  /// A place in the robot's goals: the one that it is bound for, or else its last.
  std::size_t goal_of(std::size_t robot) const { return goals_[robot]; }

  const std::map<RobotId, LiveGoal>& live_goals() const { return live_goals_; }
  /// Where it is bound, by either.
  std::optional<Point> place_of_goal(std::size_t robot) const;

  /// Without a radio, no robot is in range of another and there is no arbiter.
  bool has_radio() const { return has_radio_; }
  Sketch map_sketch() const;
  /// As recorded. A trace of version 1 has none for a method of the user's own, which is then asked.
  std::string kind_of(const Transmission& sent) const {
    return sent.kind.empty() && method_ ? method_->kind_of(*sent.message) : sent.kind;
  }

 private:
  void follow(const JobEvent& event);

  const Scenario& scenario_;
  std::unique_ptr<Method> method_;
  bool has_radio_ = true;
  std::vector<std::size_t> goals_;
  std::map<RobotId, LiveGoal> live_goals_;
};

}  // namespace fleetpact
