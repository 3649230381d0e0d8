// Each experiment is a function in a file of its own, and a line in the table in main.cpp.
#pragma once

namespace fleetpact::bench {

void warehouse_tick();
void crowded_tick();
void runtime_overhead();
void cocktail_crowd();
void flip_check();
void two_processes();
void choke_point();
void sinusoids();
void coordination_period();
void pact_density();
void pact_scaling();
void crowd();
void site_fleet();

}  // namespace fleetpact::bench
