// The partition of a floor into open, flow and passage regions, for robots of one radius: section IV and
// appendix B of Liang, Thomason, Ricci and Sankaran, "Ensuring Progress for Multiple Mobile Robots via
// Space Partitioning, Motion Rules, and Adaptively Centralized Conflict Resolution".
//
// A robot is in the region that holds its centre. This class tells which that is; regions.hpp has the
// outlines.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "geometry/partition/lane.hpp"
#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact::partition {

/// A floor that cannot be partitioned. The message gives the reason and the place.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class RegionKind : std::uint8_t {
  open,
  flow,  ///< Along a wall, which is on the right.
  single_lane,
  reversible_lane,
  passage,
  margin,  ///< Too tight for a robot's centre.
};

std::string_view name_of(RegionKind kind);

struct Passage {
  Point centre;
  double radius = 0;
};

/// What the partition says about one point.
struct Place {
  RegionKind kind = RegionKind::open;
  std::optional<std::uint32_t> lane{};  ///< A place in Partition::lanes().
  Point direction{};                    ///< Of the flow, as a unit vector. Zero where there is none.
  double clearance = 0;

  /// Whether a robot here may drive along the unit vector `heading` (section V-B).
  bool allows(Point heading) const { return dot(heading, direction) >= -0.05; }
  /// Whether robots may come at each other here, and cannot pass.
  bool is_contested() const { return kind == RegionKind::passage || kind == RegionKind::reversible_lane; }
};

/// It never changes, and any number of threads may ask it.
class Partition {
 public:
  /// In squares of the radius. Beyond it, the partition is refused.
  static constexpr double kLargestFloor = 8e6;

  /// Throws Refusal.
  Partition(std::shared_ptr<const FloorPlan> floor, double radius);

  const FloorPlan& floor() const { return *floor_; }
  double radius() const { return radius_; }
  const std::vector<Lane>& lanes() const { return lanes_; }
  const std::vector<Passage>& passages() const { return passages_; }

  /// For a point of the free space.
  Place place(Point p) const;
  /// The same as asking place() for its kind, at less cost.
  bool is_in_passage(Point p) const;
  /// How far a robot can go from there in any direction, and still be in open space. It may be 0.
  double leeway(const Place& place) const;
  /// Whether a body of radius `reach` can drive straight along `move`, clear of walls and with the flows.
  bool allows(const Segment& move, double reach) const;
  /// Whether `move` runs against a flow all the way, by more than cutting a corner of an allowed way can.
  bool is_against_flow(const Segment& move) const;

 private:
  /// From one station of a lane to the next.
  struct Link {
    std::uint32_t lane = 0;
    std::uint32_t station = 0;
  };

  void index_lanes();

  std::optional<Place> place_in_lane(Point p, double clearance) const;
  bool is_open(Point p, Point outward, double clearance) const;

  std::shared_ptr<const FloorPlan> floor_;
  double radius_;
  std::vector<Lane> lanes_;
  std::vector<Passage> passages_;
  std::vector<Link> links_;
  BoxTree passage_tree_{std::span<const Box>{}};
  BoxTree link_tree_{std::span<const Box>{}};
};

}  // namespace fleetpact::partition
