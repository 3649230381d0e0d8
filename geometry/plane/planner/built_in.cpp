#include <map>
#include <mutex>
#include <numbers>
#include <tuple>
#include <utility>

#include "geometry/plane/planner.hpp"
#include "geometry/plane/planner/smooth.hpp"

namespace fleetpact {
namespace planner {
namespace {

class LatticePlanner final : public Planner {
 public:
  explicit LatticePlanner(std::shared_ptr<const FloorPlan> floor) : floor_(std::move(floor)) {}

  Plan plan(const PlanRequest& request) const override {
    Plan plan = forwards(request);
    return plan.outcome != Plan::Outcome::gave_up || request.shape.is_disc() ? plan : backwards(request);
  }

 private:
  /// For a polygon that has nowhere to turn round: the way of its twin, whose front is its back.
  Plan backwards(PlanRequest request) const {
    const Pose start = request.start;
    Polygon outline = request.shape.outline();
    for (Point& corner : outline) corner = -corner;
    request.shape = Shape::polygon(std::move(outline));
    request.start.heading += std::numbers::pi;
    Plan twin = forwards(request);
    if (!twin.found()) return twin;
    std::vector<Pose> poses = twin.path.poses();
    for (Pose& pose : poses) pose.heading -= std::numbers::pi;
    poses.front() = start;
    return {Plan::Outcome::found, Path(poses, request.shape.swing())};
  }

  Plan forwards(const PlanRequest& request) const {
    const FreeSpace space(*floor_, request);
    const Shape& shape = request.shape;
    const Point start = request.start.position;
    if (start == request.goal) return {Plan::Outcome::found, Path({request.start}, shape.swing())};
    if (distance(request.goal, space.nearest_blocked(request.goal, shape.core())) <
        shape.core() + kTouching) {
      return {Plan::Outcome::infeasible};
    }
    if (keeps_margin(space, {start, request.goal}, space.comfort(), true, true) &&
        space.can_turn(start, request.start.heading, heading_of(request.goal - start))) {
      return {Plan::Outcome::found, Path::through(shape, request.start, {&request.goal, 1})};
    }
    std::int64_t effort = request.effort;
    for (const double fineness : {1, 2, 4}) {
      const std::shared_ptr<const Roadmap> roadmap = roadmap_for(shape, coarsest_pitch(shape) / fineness);
      // The coarsest cells leak through thin walls. On finer ones a proof is cheaper than a search in vain.
      if (fineness > 1 && proves_cut_off(*roadmap, space, request, effort))
        return {Plan::Outcome::infeasible};
      if (const auto way = search(*roadmap, space, request, effort)) {
        return {Plan::Outcome::found, Path({request.start}, shape.swing()).then(smooth(*way, space))};
      }
    }
    return {Plan::Outcome::gave_up};
  }

  double coarsest_pitch(const Shape& shape) const {
    constexpr double kMostCellsAcross = 4096;
    const Point size = floor_->bounds().size();
    return std::max(shape.half_width(), std::max(size.x, size.y) / kMostCellsAcross);
  }

  std::shared_ptr<const Roadmap> roadmap_for(const Shape& shape, double pitch) const {
    const std::scoped_lock lock(mutex_);
    constexpr std::size_t kMostRoadmaps = 32;
    if (roadmaps_.size() >= kMostRoadmaps) roadmaps_.clear();
    auto& roadmap = roadmaps_[{shape.core(), shape.half_width(), shape.reach(), pitch}];
    if (!roadmap) roadmap = std::make_shared<const Roadmap>(*floor_, shape, pitch);
    return roadmap;
  }

  std::shared_ptr<const FloorPlan> floor_;
  mutable std::mutex mutex_;
  mutable std::map<std::tuple<double, double, double, double>, std::shared_ptr<const Roadmap>> roadmaps_;
};

}  // namespace
}  // namespace planner

std::shared_ptr<const Planner> built_in_planner(std::shared_ptr<const FloorPlan> floor) {
  return std::make_shared<const planner::LatticePlanner>(std::move(floor));
}

}  // namespace fleetpact
