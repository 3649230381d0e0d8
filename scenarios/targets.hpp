#pragma once

#include <fmt/core.h>

#include <string_view>
#include <unordered_map>
#include <vector>

#include "scenarios/document/field.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/read_faults.hpp"

namespace fleetpact {

/// Finds the robot, or the arbiter, that a fault or a host names.
class Targets {
 public:
  explicit Targets(const std::vector<Mission>& robots) {
    for (const Mission& robot : robots) {
      ids_.emplace(robot.name, static_cast<RobotId>(names_.size()));
      names_.emplace_back(robot.name);
    }
    names_.push_back(kArbiterName);
  }

  RobotId operator()(const Field& target) const {
    const std::string& name = target.text();
    const auto robot = ids_.find(name);
    if (robot != ids_.end()) {
      if (name == kArbiterName)
        target.fail("'arbiter' is both a robot and the central arbiter; rename the robot");
      return robot->second;
    }
    if (lower_case(name) == kArbiterName) return kArbiter;
    target.fail(fmt::format("there is no robot {}; {}", in_quotes(name), suggestion(name, names_)));
  }

 private:
  std::unordered_map<std::string_view, RobotId> ids_;
  std::vector<std::string_view> names_;
};

}  // namespace fleetpact
