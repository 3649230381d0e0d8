#pragma once

#include <iosfwd>
#include <string>

#include "runtime/sim/observer.hpp"

namespace fleetpact {

/// As one JSON object. docs/work.md promises the fields.
std::string event_json(const JobEvent& event, Tick tick, const Scenario& scenario);

/// Writes the JSON Lines of `--events`.
class EventsWriter final : public Observer {
 public:
  /// `out` must outlive the writer.
  explicit EventsWriter(std::ostream& out) : out_(out) {}

  void begin(const Scenario& scenario) override { scenario_ = &scenario; }
  void observe(const Frame& frame) override;

 private:
  std::ostream& out_;
  const Scenario* scenario_ = nullptr;
};

}  // namespace fleetpact
