#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// Works out what a record leaves unsaid: which goal is next, and what the method can explain.
class Guide {
 public:
  /// `scenario` must outlive it. A method that is not among `methods` explains nothing.
  Guide(const Scenario& scenario, const Registry& methods);

  /// Takes every frame, in order.
  void follow(const Frame& frame);
  /// A place in the robot's goals: the one that it is bound for, or else its last.
  std::size_t goal_of(std::size_t robot) const { return goals_[robot]; }

  /// Without a radio, no robot is in range of another and there is no arbiter.
  bool has_radio() const { return has_radio_; }
  Sketch map_sketch() const;
  /// As recorded. A trace of version 1 has none for a method of the user's own, which is then asked.
  std::string kind_of(const Transmission& sent) const {
    return sent.kind.empty() && method_ ? method_->kind_of(*sent.message) : sent.kind;
  }

 private:
  const Scenario& scenario_;
  std::unique_ptr<Method> method_;
  bool has_radio_ = true;
  std::vector<std::size_t> goals_;
};

}  // namespace fleetpact
