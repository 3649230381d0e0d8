#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/pact/rules.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

class NeighbourArbiter : public Arbiter<Report, Ruling> {
 public:
  /// Whether it has a recent report from any.
  virtual bool hears_neighbours() const = 0;
};

/// χ among neighbours. A robot that has a request broadcasts its report, and each robot applies decide() to
/// itself, among the bodies that it senses. A push travels one robot a tick, as far as it has to.
///
/// No ballot is needed, because no space changes hands: a ruling binds only the robot that makes it, and
/// the safety guard keeps two robots apart that disagree. `senses` points to the robot's latest.
std::unique_ptr<NeighbourArbiter> local_arbiter(const Rules& rules, RobotId id, const Senses* const& senses);

}  // namespace fleetpact::pact
