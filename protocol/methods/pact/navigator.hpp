// A robot's own planner. The pact asks only that its ways obey the flows; the arbiter never sees them.
#pragma once

#include <memory>
#include <span>

#include "geometry/partition/flow_graph.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/methods/pact/space_request.hpp"

namespace fleetpact::pact {

struct Trip {
  Point from;
  Point to;
  double radius = 0;
  std::span<const Disc> standing{};  ///< The robots in sight that do not move now. They can be pushed.
  std::span<const Disc> immobile{};  ///< Those that have not given way.
};

/// Any number of threads may ask one.
class Navigator {
 public:
  virtual ~Navigator() = default;

  /// Empty if there is no way.
  virtual std::optional<Polyline> plan(const Trip& trip) const = 0;
  /// Whether it would rather plan again than push a robot that stands on its way.
  virtual bool gives_berth() const { return false; }
};

/// Takes the shortest way that the flows allow, and pushes whoever is on it.
std::unique_ptr<Navigator> direct_navigator(const partition::FlowGraph& graph);
/// Steers round the robots that it sees standing, where that costs little.
std::unique_ptr<Navigator> wary_navigator(const partition::FlowGraph& graph);
/// Asks a planner that knows nothing of the pact, and falls back on the direct one where that breaks a flow.
std::unique_ptr<Navigator> general_navigator(const partition::FlowGraph& graph,
                                             std::shared_ptr<const Planner> planner);

}  // namespace fleetpact::pact
