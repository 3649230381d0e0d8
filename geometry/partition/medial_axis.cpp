#include "geometry/partition/medial_axis.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "geometry/partition/voronoi.hpp"

namespace fleetpact::partition {
namespace {

/// Walls become points this far apart, which makes overlapping obstacles and pixels all alike.
constexpr double kSiteSpacing = 0.25;
/// A robot this far from every such point is clear of the wall between them.
constexpr double kPassable = 1.01;
/// A wider spot of less than this extent is a crossing or a bulge in a lane, and no room.
constexpr double kSmallestRoom = 4;
/// A robot that waits outside a junction's passage region is out of the way of those that cross it.
constexpr double kJunctionPassage = 2.1;
constexpr double kMouthPassage = 1.5;

std::vector<Point> sites_on(std::span<const Segment> walls, double spacing) {
  std::vector<Point> sites;
  for (const Segment& wall : walls) {
    const int count = std::max(1, static_cast<int>(std::ceil(distance(wall.from, wall.to) / spacing)));
    for (int at = 0; at < count; ++at) sites.push_back(between(wall.from, wall.to, 1.0 * at / count));
  }
  return sites;
}

class MedialAxis {
 public:
  MedialAxis(const FloorPlan& floor, double radius) : floor_(floor), radius_(radius) {
    add_passable(voronoi_of(sites_on(floor.walls(), kSiteSpacing * radius)));
    find_rooms();
    prune();
  }

  std::vector<Lane> lanes() {
    std::vector<Lane> lanes;
    for (const bool rings : {false, true}) {
      for (std::uint32_t first = 0; first < vertices_.size(); ++first) {
        if (is_terminal(first) == rings) continue;
        for (const std::uint32_t second : vertices_[first].neighbours) {
          if (starts_lane(first, second)) lanes.push_back(trace(first, second));
        }
      }
    }
    return lanes;
  }

 private:
  struct Vertex {
    Station station;
    std::vector<std::uint32_t> neighbours{};
    std::optional<std::uint32_t> room{};  ///< The first vertex of the wider space that it is in.
    bool traced = false;
  };

  std::uint32_t add(Point position, Point site) {
    vertices_.push_back({{position, distance(position, site)}});
    return static_cast<std::uint32_t>(vertices_.size() - 1);
  }

  void join(std::uint32_t a, std::uint32_t b) {
    vertices_[a].neighbours.push_back(b);
    vertices_[b].neighbours.push_back(a);
  }

  void add_passable(const Voronoi& voronoi) {
    std::vector<std::optional<std::uint32_t>> added(voronoi.vertices.size());
    for (const Voronoi::Edge& edge : voronoi.edges) {
      const Segment span{voronoi.vertices[edge.from], voronoi.vertices[edge.to]};
      const double narrowest = distance(edge.site, span);
      if (narrowest < kPassable * radius_ || !floor_.bounds().contains(span.from)) continue;
      if (!added[edge.from] && !added[edge.to] && !floor_.is_free(span.from)) continue;
      if (!added[edge.from]) added[edge.from] = add(span.from, edge.site);
      if (!added[edge.to]) added[edge.to] = add(span.to, edge.site);
      // Between two posts a single edge runs from wide to narrow and back.
      const double parts = narrowest < kTwoLanes * radius_ ? 3 * distance(span.from, span.to) / radius_ : 1;
      std::uint32_t last = *added[edge.from];
      for (int at = 1; at + 1 < parts; ++at) {
        const std::uint32_t next = add(between(span.from, span.to, at / std::floor(parts)), edge.site);
        join(std::exchange(last, next), next);
      }
      join(last, *added[edge.to]);
    }
  }

  void find_rooms() {
    std::vector<bool> seen(vertices_.size());
    const auto is_new = [&](std::uint32_t at) {
      return !seen[at] && vertices_[at].station.clearance >= kTwoLanes * radius_;
    };
    for (std::uint32_t first = 0; first < vertices_.size(); ++first) {
      if (!is_new(first)) continue;
      seen[first] = true;
      std::vector<std::uint32_t> room{first};
      Box extent;
      double widest = 0;
      for (std::size_t at = 0; at < room.size(); ++at) {
        const Vertex& vertex = vertices_[room[at]];
        extent.add(vertex.station.position);
        widest = std::max(widest, vertex.station.clearance);
        for (const std::uint32_t next : vertex.neighbours) {
          if (is_new(next)) room.push_back(next);
          seen[next] = true;
        }
      }
      if (widest < kInflatedWidth * radius_ && norm(extent.size()) < kSmallestRoom * radius_) continue;
      for (const std::uint32_t member : room) vertices_[member].room = first;
    }
  }

  /// Shortens each branch for as long as the disc at its end holds every place that it led a robot to.
  void prune() {
    std::vector<Station> tips;
    for (const Vertex& vertex : vertices_) tips.push_back(vertex.station);
    for (std::uint32_t first = 0; first < vertices_.size(); ++first) {
      for (std::uint32_t leaf = first; !vertices_[leaf].room && vertices_[leaf].neighbours.size() == 1;) {
        const std::uint32_t stem = vertices_[leaf].neighbours.front();
        const auto reach = [&, from = vertices_[stem].station.position](const Station& tip) {
          return distance(from, tip.position) + tip.clearance - radius_;
        };
        if (reach(tips[leaf]) > vertices_[stem].station.clearance) break;
        if (reach(tips[leaf]) > reach(tips[stem])) tips[stem] = tips[leaf];
        vertices_[leaf].neighbours.clear();
        std::erase(vertices_[stem].neighbours, leaf);
        leaf = stem;
      }
    }
  }

  bool is_terminal(std::uint32_t at) const {
    return vertices_[at].room || vertices_[at].neighbours.size() != 2;
  }

  bool starts_lane(std::uint32_t first, std::uint32_t second) const {
    if (vertices_[first].room && vertices_[second].room) return false;
    return is_terminal(second) ? is_terminal(first) && first < second : !vertices_[second].traced;
  }

  Lane::End end_at(std::uint32_t at) const {
    using enum Lane::End::Kind;
    const Vertex& vertex = vertices_[at];
    if (vertex.room) return {mouth, *vertex.room, kMouthPassage * radius_};
    if (vertex.neighbours.size() <= 2) return {vertex.neighbours.size() == 2 ? seam : blind, at};
    return {junction, at, std::max(kJunctionPassage * radius_, vertex.station.clearance)};
  }

  Lane trace(std::uint32_t first, std::uint32_t second) {
    std::vector<Station> line{vertices_[first].station, vertices_[second].station};
    std::uint32_t at = second;
    for (std::uint32_t before = first; at != first && !is_terminal(at);) {
      vertices_[at].traced = true;
      const std::vector<std::uint32_t>& both = vertices_[at].neighbours;
      before = std::exchange(at, both[both[0] == before ? 1 : 0]);
      line.push_back(vertices_[at].station);
    }
    vertices_[at].traced = true;
    Lane lane{.line = thinned(line), .ends = {end_at(first), end_at(at)}};
    if (lane.length() <= lane.ends[0].passage + lane.ends[1].passage) lane.kind = Lane::Kind::covered;
    return lane;
  }

  /// Longer chords even out the zigzag that a ragged wall puts into the axis.
  std::vector<Station> thinned(const std::vector<Station>& line) const {
    std::vector<Station> kept{line.front()};
    for (std::size_t at = 1; at + 1 < line.size(); ++at) {
      const Segment chord{kept.back().position, line[at + 1].position};
      if (distance(chord.from, chord.to) > radius_ || floor_.clearance(Convex(chord, radius_), 0) < 0)
        kept.push_back(line[at]);
    }
    kept.push_back(line.back());
    return kept;
  }

  const FloorPlan& floor_;
  double radius_;
  std::vector<Vertex> vertices_;
};

}  // namespace

std::vector<Lane> find_lanes(const FloorPlan& floor, double radius) {
  return MedialAxis(floor, radius).lanes();
}

}  // namespace fleetpact::partition
