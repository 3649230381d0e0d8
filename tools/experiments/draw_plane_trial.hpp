// The scenarios that `chaos` tries with a method that runs in the plane.
#pragma once

#include <vector>

#include "protocol/core/mission.hpp"
#include "scenarios/document/document.hpp"
#include "scenarios/maps/dice.hpp"

namespace fleetpact {

/// The keys `map`, `robots`, `defaults` and `tick`: a room with clutter or a door, or a small site, and a few
/// robots.
/// Each attempt after a refusal is likelier to have plain discs.
Node draw_plane_document(bool on_lanes, int attempt, Dice& dice);

/// Makes some robots smaller or slower, which leaves a solvable fleet solvable.
void vary_bodies(std::vector<Mission>& robots, Dice& dice);

}  // namespace fleetpact
