// What a replay shows of a robot's view.
#pragma once

#include <span>

#include "protocol/core/mind.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/safety/braking.hpp"

namespace fleetpact::cocktail {

void draw_scan(std::span<const Echo> scan, Sketch& sketch);

/// For each robot nearer than `within`, its front where that crosses the line of minimum distance.
void draw_fronts(const Dynamics& own, const Senses& senses, double within, Sketch& sketch);

}  // namespace fleetpact::cocktail
