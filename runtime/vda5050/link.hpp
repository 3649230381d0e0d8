#pragma once

#include <optional>
#include <span>
#include <string>

#include "runtime/vda5050/tracker.hpp"

namespace fleetpact::vehicles {

/// What to send one vehicle now.
struct Outgoing {
  std::optional<vehicle::Order> order{};
  std::optional<InstantAction> action{};
};

/// The way to the vehicles, and the clock that they go by.
class Link {
 public:
  virtual ~Link() = default;

  /// Seconds since it was made.
  virtual double now() const = 0;
  /// Sends the mail, and tells the trackers what comes until the tick ends. Both are by robot.
  virtual void exchange(std::span<const Outgoing> mail, std::span<Tracker> trackers) = 0;
  /// Why nothing gets through. Empty if it works.
  virtual std::string problem() const = 0;
};

}  // namespace fleetpact::vehicles
