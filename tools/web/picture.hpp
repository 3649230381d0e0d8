#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "runtime/sim/observer.hpp"
#include "tools/web/guide.hpp"

namespace fleetpact {

/// Watches a run up to a tick, and then draws it as SVG: the floor, the robots, their goals, their trails
/// and the method's sketch of the map.
class Picture final : public Observer {
 public:
  /// Without `tick` it shows the end, with whole trails; with it, just the last stretch of each.
  /// `methods` must outlive it, and so must the scenario that it is given.
  Picture(const Registry& methods, std::optional<Tick> tick) : methods_(methods), wanted_(tick) {}

  void begin(const Scenario& scenario) override;
  void observe(const Frame& frame) override;
  /// Throws BadInput if the run ended before the tick.
  void write(std::ostream& out) const;

 private:
  std::string draw_robots(double line) const;

  const Registry& methods_;
  std::optional<Tick> wanted_;
  const Scenario* scenario_ = nullptr;
  std::optional<Guide> guide_;
  Tick shown_;
  std::vector<Pose> poses_;
  std::vector<std::vector<Point>> trails_;
};

}  // namespace fleetpact
