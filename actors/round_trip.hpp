#pragma once

namespace fleetpact {

/// Has two bare actors send a number there and back so many times, on one thread of CAF's own scheduler.
/// It is the yardstick for the cost of a robot's tick. Returns how many trips were made.
int bare_round_trips(int trips);

}  // namespace fleetpact
