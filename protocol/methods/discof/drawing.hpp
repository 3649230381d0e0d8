// What DisCoF shows of itself in a replay.
#pragma once

#include <string>

#include "protocol/core/method.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/discof/coupling/plan_execution.hpp"
#include "protocol/methods/discof/robot_state.hpp"

namespace fleetpact::discof {

void draw_plan(const Rules& rules, const Intent& intent, Sketch& sketch);
/// A robot's plan, and its window and inner closure if it has a conflict; and whom it waits for.
void draw_robot(const RobotState& state, View others, Sketch& sketch);
void draw_group(const PlanExecution& group, Sketch& sketch);

/// A word or two on a message.
std::string kind_of_mail(const Message& message);

}  // namespace fleetpact::discof
