#include "geometry/partition/partition.hpp"

#include <fmt/core.h>

#include <set>
#include <tuple>

#include "geometry/partition/directions.hpp"
#include "geometry/partition/medial_axis.hpp"

namespace fleetpact::partition {
namespace {

void check_size(const FloorPlan& floor, double radius) {
  const Point size = floor.bounds().size();
  double walls = 0;
  for (const Segment& wall : floor.walls()) walls += distance(wall.from, wall.to);
  constexpr double kLongestWalls = Partition::kLargestFloor / 16;
  const double least = std::max(std::sqrt(size.x * size.y / Partition::kLargestFloor), walls / kLongestWalls);
  if (floor.walls().empty()) throw Refusal("the floor has no free space");
  if (radius >= least) return;
  throw Refusal(
      fmt::format("a floor of {:.4g} by {:.4g} m with {:.0f} m of walls is too large to partition for a "
                  "radius of {:g} m; "
                  "crop it, or use a radius of at least {:.2g} m",
                  size.x, size.y, walls, radius, 1.05 * least));
}

}  // namespace

std::string_view name_of(RegionKind kind) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"open", "flow", "single-lane", "reversible-lane", "passage", "margin"});
  return kNames.at(static_cast<std::size_t>(kind));
}

Partition::Partition(std::shared_ptr<const FloorPlan> floor, double radius)
    : floor_(std::move(floor)), radius_(radius) {
  check_size(*floor_, radius);
  lanes_ = find_lanes(*floor_, radius);
  assign_directions(lanes_);
  index_lanes();
}

void Partition::index_lanes() {
  std::vector<Box> link_boxes;
  std::vector<Box> passage_boxes;
  std::set<std::pair<double, double>> centres;
  for (std::uint32_t at = 0; at < lanes_.size(); ++at) {
    const std::vector<Station>& line = lanes_[at].line;
    for (const std::size_t end : {0U, 1U}) {
      const Passage passage{(end == 0 ? line.front() : line.back()).position, lanes_[at].ends[end].passage};
      if (passage.radius == 0 || !centres.emplace(passage.centre.x, passage.centre.y).second) continue;
      passages_.push_back(passage);
      passage_boxes.push_back(Box::around(passage.centre, passage.radius));
    }
    if (lanes_[at].kind == Lane::Kind::covered) continue;
    for (std::uint32_t station = 0; station + 1 < line.size(); ++station) {
      links_.push_back({at, station});
      link_boxes.push_back(Box::around(line[station].position, line[station].clearance));
      link_boxes.back().add(Box::around(line[station + 1].position, line[station + 1].clearance));
    }
  }
  passage_tree_ = BoxTree(passage_boxes);
  link_tree_ = BoxTree(link_boxes);
}

bool Partition::is_in_passage(Point p) const {
  return std::ranges::any_of(passage_tree_.meeting({p, p}), [&](std::uint32_t at) {
    return distance(p, passages_[at].centre) <= passages_[at].radius;
  });
}

std::optional<Place> Partition::place_in_lane(Point p, double clearance) const {
  const auto chord_of = [&](std::uint32_t link) {
    const std::vector<Station>& line = lanes_[links_[link].lane].line;
    return Segment{line[links_[link].station].position, line[links_[link].station + 1].position};
  };
  const std::vector<std::uint32_t> near = link_tree_.meeting({p, p});
  if (near.empty()) return std::nullopt;
  const std::uint32_t nearest = std::ranges::min(
      near, {}, [&](std::uint32_t link) { return std::pair(distance(p, chord_of(link)), link); });
  const auto [index, station] = links_[nearest];
  const Lane& lane = lanes_[index];
  const Segment chord = chord_of(nearest);
  const double share = chord.share_nearest(p);
  if (distance(p, chord) > std::lerp(lane.line[station].clearance, lane.line[station + 1].clearance, share))
    return std::nullopt;
  const auto is_mouth = [&](std::size_t end) { return lane.ends[end].kind == Lane::End::Kind::mouth; };
  if ((station == 0 && share == 0 && is_mouth(0)) ||
      (station + 2 == lane.line.size() && share == 1 && is_mouth(1)))
    return std::nullopt;
  if (lane.kind == Lane::Kind::reversible) return Place{RegionKind::reversible_lane, index, {}, clearance};
  return Place{RegionKind::single_lane, index, unit(chord.to - chord.from), clearance};
}

/// Smoothing (appendix B-E): open space is what a robot can sweep without touching a flow region.
bool Partition::is_open(Point p, Point outward, double clearance) const {
  if (clearance < kFlowWidth * radius_) return false;
  const auto is_free = [&](Point centre) {
    return distance(centre, floor_->nearest_wall(centre)) >= (kInflatedWidth - 1e-6) * radius_;
  };
  // A whole radius may overshoot the middle of a gap that is only just wide enough.
  if (is_free(p + (((kInflatedWidth * radius_) - clearance) * outward))) return true;
  // Straight away from the wall does not reach the middle of a corner.
  return std::ranges::any_of(std::array{0.0, 0.4, -0.4, 0.8, -0.8}, [&](double turn) {
    return is_free(p + (radius_ * turned(outward, direction_of(turn))));
  });
}

Place Partition::place(Point p) const {
  const Point wall = floor_->nearest_wall(p);
  const double clearance = distance(p, wall);
  if (is_in_passage(p)) return {.kind = RegionKind::passage, .clearance = clearance};
  if (clearance >= kInflatedWidth * radius_) return {.clearance = clearance};
  if (const std::optional<Place> place = place_in_lane(p, clearance)) return *place;
  const Point outward = unit(p - wall);
  if (is_open(p, outward, clearance)) return {.clearance = clearance};
  // A robot in a corner or a niche cannot step sideways out of the flow, so there it has no direction.
  const Point edge = wall + (kFlowWidth * radius_ * outward);
  const bool binds = distance(edge, floor_->nearest_wall(edge)) >= 0.9 * kFlowWidth * radius_;
  return {.kind = RegionKind::flow, .direction = binds ? -left_of(outward) : Point{}, .clearance = clearance};
}

double Partition::leeway(const Place& place) const {
  return std::max(0.0, place.clearance - ((kInflatedWidth + 1) * radius_));
}

bool Partition::allows(const Segment& move, double reach) const {
  const double length = distance(move.from, move.to);
  const Point heading = unit(move.to - move.from);
  const double step = radius_ / 4;
  bool grazes = false;
  for (double done = 0;;) {
    const Place here = place(move.from + (done * heading));
    if (!here.allows(heading) || here.clearance < reach - kTouchDepth) return false;
    grazes = grazes || here.clearance < reach + step;
    if (done == length) break;
    done = std::min(length, done + std::max(step, leeway(here)));
  }
  return !grazes || floor_->fits({Shape::disc(reach), {move.from}, {move.to}}, -kTouchDepth / 2);
}

bool Partition::is_against_flow(const Segment& move) const {
  constexpr double kLeastCosine = -0.25;
  // A step over the tip of a hairpin is this short at most, and may point anywhere.
  if (distance(move.from, move.to) < radius_ / 50) return false;
  const Point heading = unit(move.to - move.from);
  const Point middle = between(move.from, move.to, 0.5);
  // Ways are checked at points, and so may clip a sliver of a flow between two of them.
  const double half = std::max(distance(move.from, middle), radius_ / 4);
  return std::ranges::all_of(std::array{0.0, -1.0, 1.0, -0.5, 0.5}, [&](double share) {
    return dot(heading, place(middle + (share * half * heading)).direction) < kLeastCosine;
  });
}

}  // namespace fleetpact::partition
