// The quickest way along a site's lanes, in their direction.
#pragma once

#include <functional>
#include <memory>

#include "geometry/graph/lane_map.hpp"
#include "geometry/map.hpp"
#include "geometry/plane/planner.hpp"

namespace fleetpact {

/// A start and a goal may be anywhere on a lane, and a body may turn back anywhere on a two-way one. A
/// polygon with no room to turn round at its start goes in reverse until it has some. A disc or a point among
/// PlanRequest::avoid that lies in a zone closes all of that zone.
class LanePlanner final : public Planner {
 public:
  /// `map` has lanes. What is within `zone_reach` of a zone counts as in it.
  explicit LanePlanner(Map map, double zone_reach = kLaneTolerance)
      : map_(std::move(map)), zone_reach_(zone_reach) {}

  Plan plan(const PlanRequest& request) const override;
  /// To the nearest place that `suits`, and from which the body can still get to the request's goal. If the
  /// lanes lead there from nowhere ahead of it, any place that suits will do.
  Plan plan_aside(const PlanRequest& request, const std::function<bool(Point)>& suits) const;

 private:
  Map map_;
  double zone_reach_;
};

/// A LanePlanner if `map` has lanes, and otherwise the built-in one for its plane.
std::shared_ptr<const Planner> planner_for(const Map& map, double zone_reach = kLaneTolerance);

}  // namespace fleetpact
