// Precedence without a coordinator. Each robot runs the decision function over its neighbourhood, and
// binds only itself: where the result has it go second, it says so. A robot goes first through a section
// only on the other's concession, so robots whose views differ may both wait, but never both go.
#pragma once

#include <memory>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/methods/precedence/report.hpp"
#include "protocol/methods/precedence/rules.hpp"

namespace fleetpact::precedence {

class AdvisableArbiter : public Arbiter<Report, Ruling> {
 public:
  /// The centre's latest, or null, from now on. With `is_new` the tick's ruling is made again.
  virtual void advise(const Ruling* advice, bool is_new) = 0;
};

/// `rules` must outlive it.
std::unique_ptr<AdvisableArbiter> local_arbiter(const Rules& rules, RobotId self, Epoch epoch);

}  // namespace fleetpact::precedence
