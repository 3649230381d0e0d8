#pragma once

#include <deque>
#include <optional>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

/// Works out what the centre's rulings on earlier reports still allow a robot that has driven on since.
///
/// A grant is a stretch of floor, and stands for as long as the robot's way runs along it. A push stands if
/// the robot is on the way that it was given. If it has driven off that, it stops, so that the next push
/// fits.
class LateRulings {
 public:
  using Link = CentralLink<Report, Ruling>;

  /// Opens a tick. Returns what the newest ruling that fits the report allows, unless the tick's own ruling
  /// is to be expected.
  std::optional<Ruling> open(Tick tick, const Report& report, const Link& link);
  /// After the link has heard anything.
  void take(const Link& link);

 private:
  struct Case {
    Tick tick;
    Report report;
    std::optional<Ruling> ruling{};
  };

  std::deque<Case> cases_;  ///< The oldest first.
};

}  // namespace fleetpact::pact
