#include "geometry/partition/regions.hpp"

#include <numbers>
#include <unordered_set>

#include "geometry/partition/free_patches.hpp"
#include "geometry/plane/outline.hpp"
#include "geometry/plane/rectangle.hpp"

namespace fleetpact::partition {
namespace {

Patch disc_of(const Passage& passage, std::size_t number) {
  constexpr int kCorners = 24;
  // Each is turned a little, so that no corner falls on a wall or on another disc's corner.
  return {
      regular_polygon(passage.centre, passage.radius, kCorners, 0.1 + (0.618 * static_cast<double>(number)))};
}

/// Passage regions that overlap are one. These are the discs of each.
std::vector<Patches> clusters_of(const std::vector<Passage>& passages) {
  std::vector<Box> boxes;
  for (const Passage& passage : passages) boxes.push_back(Box::around(passage.centre, passage.radius));
  const BoxTree tree(boxes);
  std::vector<Patches> clusters;
  std::vector<bool> seen(passages.size());
  for (std::uint32_t first = 0; first < passages.size(); ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    Patches& discs = clusters.emplace_back();
    for (std::vector<std::uint32_t> group{first}; discs.size() < group.size();) {
      const std::uint32_t at = group[discs.size()];
      discs.push_back(disc_of(passages[at], at));
      for (const std::uint32_t other : tree.meeting(boxes[at])) {
        if (!seen[other]) group.push_back(other);
        seen[other] = true;
      }
    }
  }
  return clusters;
}

Box bounds_of(const Patches& patches) {
  Box bounds;
  for (const Patch& patch : patches) bounds.add(Box::of(patch.outline));
  return bounds;
}

/// Covers a lane from wall to wall. It is made of a few straight bands, each as wide as its stations need.
Patches band_along(const Lane& lane, double radius, std::size_t number) {
  const double overlap = (0.1 + (0.001 * static_cast<double>(number % 37))) * radius;
  const auto is_straight = [&](std::size_t first, std::size_t last) {
    const Segment chord{lane.line[first].position, lane.line[last].position};
    return std::all_of(&lane.line[first], &lane.line[last] + 1, [&](const Station& station) {
      return distance(station.position, chord) + std::abs(station.clearance - lane.line[first].clearance) <
             0.2 * radius;
    });
  };
  Patches bands;
  for (std::size_t first = 0, last = 1; last < lane.line.size(); first = last++) {
    while (last + 1 < lane.line.size() && is_straight(first, last + 1)) ++last;
    const Point along = unit(lane.line[last].position - lane.line[first].position);
    Polygon& band = bands.emplace_back().outline;
    for (const std::size_t end : {0U, 1U}) {
      const std::size_t at = end == 0 ? first : last;
      const Point outward = (end == 0 ? -1 : 1) * (lane.line[at].clearance + overlap) * along;
      const bool is_cut = at == end * (lane.line.size() - 1) && lane.ends[end].passage > 0;
      const int steps = is_cut ? 1 : 6;
      for (int step = 0; step <= steps; ++step) {
        const double turn = std::numbers::pi * ((1.0 * step / steps) - 0.5);
        band.push_back(lane.line[at].position + turned(outward, direction_of(turn)));
      }
    }
  }
  return bands;
}

/// Cuts regions out of what is left of the free space, so that they cannot overlap.
class Carver {
 public:
  explicit Carver(const FlowGraph& graph) : graph_(graph), left_(free_patches(graph.partition().floor())) {}

  const Patches& left() const { return left_; }

  /// `cutters` may overlap.
  void carve(RegionKind kind, const Patches& cutters) {
    // Taken from a frame, overlapping cutters leave one clean outline.
    const Box bounds = bounds_of(cutters).grown(graph_.partition().radius());
    const Patches frame{{rectangle(bounds.low, bounds.high)}};
    Patches outside = frame;
    for (const Patch& cutter : cutters) outside = difference(outside, {cutter});
    carve_apart(kind, difference(frame, outside));
  }

  void carve_apart(RegionKind kind, const Patches& cutters) {
    const Box bounds = bounds_of(cutters);
    const auto near = std::ranges::partition(
        left_, [&](const Patch& patch) { return !bounds.meets(Box::of(patch.outline)); });
    const Patches touched(std::make_move_iterator(near.begin()), std::make_move_iterator(near.end()));
    left_.erase(near.begin(), near.end());
    for (Patch& patch : intersection(touched, cutters)) regions_.push_back({kind, std::move(patch)});
    for (Patch& patch : difference(touched, cutters)) left_.push_back(std::move(patch));
  }

  std::vector<RegionOutline> finish() {
    for (Patch& patch : left_) {
      const Box box = Box::of(patch.outline);
      const std::vector<NodeId> near = graph_.within(between(box.low, box.high, 0.5), norm(box.size()) / 2);
      const bool is_driven =
          std::ranges::any_of(near, [&](NodeId node) { return patch.contains(graph_[node].position); });
      regions_.push_back({is_driven ? RegionKind::flow : RegionKind::margin, std::move(patch)});
    }
    std::ranges::sort(regions_, {}, &RegionOutline::kind);
    return std::move(regions_);
  }

 private:
  const FlowGraph& graph_;
  Patches left_;
  std::vector<RegionOutline> regions_;
};

}  // namespace

std::vector<RegionOutline> outlines_of(const FlowGraph& graph) {
  const Partition& partition = graph.partition();
  const double radius = partition.radius();
  Carver carver(graph);
  // Eroding by a radius more and growing back is the smoothing of appendix B-E.
  Patches open;
  for (const Patch& patch : carver.left()) {
    for (Patch& core : grown({patch}, -kInflatedWidth * radius)) open.push_back(std::move(core));
  }
  open = grown(open, (kInflatedWidth - kFlowWidth) * radius);

  for (const Patches& discs : clusters_of(partition.passages())) carver.carve(RegionKind::passage, discs);
  for (std::size_t at = 0; at < partition.lanes().size(); ++at) {
    const Lane& lane = partition.lanes()[at];
    if (lane.kind == Lane::Kind::covered) continue;
    carver.carve(lane.kind == Lane::Kind::one_way ? RegionKind::single_lane : RegionKind::reversible_lane,
                 band_along(lane, radius, at));
  }
  carver.carve_apart(RegionKind::open, open);
  return carver.finish();
}

std::vector<Arrow> arrows_of(const FlowGraph& graph) {
  constexpr double kApart = 4;
  const Partition& partition = graph.partition();
  const double radius = partition.radius();
  std::vector<Arrow> arrows;
  const auto add = [&](Point at, Point direction, bool reversible) {
    arrows.push_back({{at - (0.7 * radius * direction), at + (0.7 * radius * direction)}, reversible});
  };
  for (const Lane& lane : partition.lanes()) {
    if (lane.kind == Lane::Kind::covered) continue;
    constexpr std::size_t kEvery = 6;
    for (std::size_t at = ((lane.line.size() - 1) / 2) % kEvery; at + 1 < lane.line.size(); at += kEvery) {
      const Point here = lane.line[at].position;
      if (partition.place(here).lane)
        add(here, unit(lane.line[at + 1].position - here), lane.kind == Lane::Kind::reversible);
    }
  }
  std::unordered_set<NodeId> covered;
  for (NodeId at = 0; at < graph.nodes().size(); ++at) {
    const auto& [position, place, part] = graph[at];
    if (place.kind != RegionKind::flow || place.direction == Point{} || covered.contains(at)) continue;
    add(position + ((1.1 * radius - place.clearance) * left_of(place.direction)), place.direction, false);
    for (const NodeId near : graph.within(position, kApart * radius)) {
      if (dot(graph[near].place.direction, place.direction) > -0.5) covered.insert(near);
    }
  }
  return arrows;
}

}  // namespace fleetpact::partition
