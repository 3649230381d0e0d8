#pragma once

#include <cstdint>
#include <span>

#include "protocol/core/mind.hpp"

namespace fleetpact {

/// A robot's end of arbitration. Each tick the robot submits a Report, and a Ruling comes back. The
/// robot cannot tell whether its neighbours or the central arbiter made it.
template <class Report, class Ruling>
class Arbiter {
 public:
  virtual ~Arbiter() = default;

  /// Opens a tick. The last tick's ruling lapses.
  virtual void submit(Tick tick, Report report, Effects& effects) = 0;
  /// Opens a tick in which the robot has nothing to report. Late mail may still come in it.
  virtual void skip(Tick /*tick*/, Effects& /*effects*/) {}
  virtual void hear(Round round, std::span<const Packet> inbox, Effects& effects) = 0;
  /// The latest of this tick, or null.
  virtual const Ruling* ruling() const = 0;
  /// As RoundTrip::lag(), for whoever the robot depends on.
  virtual std::int64_t lag() const { return 0; }
  /// As Mind::sketch.
  virtual void sketch(Sketch& /*sketch*/) const {}
};

}  // namespace fleetpact
