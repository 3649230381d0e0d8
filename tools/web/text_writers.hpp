// A run as text for other tools. Each stream, and each registry, must outlive its writer.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"
#include "tools/web/guide.hpp"

namespace fleetpact {

/// The solution that mapf-visualizer reads: `tick:(x,y),(x,y),` on each line.
class MapfWriter final : public Observer {
 public:
  explicit MapfWriter(std::ostream& out) : out_(out) {}

  /// Throws BadInput for a run in the plane.
  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;

 private:
  std::ostream& out_;
};

/// JSON Lines. docs/replay.md promises the fields.
class JsonLinesWriter final : public Observer {
 public:
  JsonLinesWriter(std::ostream& out, const Registry& methods) : out_(out), methods_(methods) {}

  bool wants_transmissions() const override { return true; }
  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;
  void end(const Summary& summary) override;

 private:
  std::ostream& out_;
  const Registry& methods_;
  std::optional<Guide> guide_;
  const Scenario* scenario_ = nullptr;
  std::vector<std::string> names_;  ///< As JSON.
};

}  // namespace fleetpact
