// A site as it is drawn: named nodes, the lanes between them, stations and zones. It knows nothing of bodies.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/plane/box_tree.hpp"
#include "geometry/plane/path.hpp"

namespace fleetpact {

/// A body is on a lane or a node while its origin is within this many metres of it.
inline constexpr double kLaneTolerance = 0.02;

/// Between two arc lengths of a path, a body goes no faster than `speed`.
struct SpeedLimit {
  double from = 0;
  double to = 0;
  double speed = 0;
};

/// It never changes, and any number of threads may ask it.
class LaneMap {
 public:
  /// A place in nodes(), lanes() or zones().
  using Index = std::uint32_t;

  struct Node {
    std::string name;
    Point at;

    friend bool operator==(const Node&, const Node&) = default;
    static auto fields(auto& self, auto&& visit) { return visit(self.name, self.at); }
  };

  /// One way only: a two-way lane is two of these. Several may join the same two nodes.
  struct Lane {
    Index from = 0;
    Index to = 0;                   ///< Never `from`, though the two may be at one place.
    std::vector<Point> points{};    ///< From end to end, both included.
    std::optional<double> speed{};  ///< The limit, in m/s.
    std::string name{};             ///< The site's own, if it has one. It need not be unique.

    friend bool operator==(const Lane&, const Lane&) = default;
    static auto fields(auto& self, auto&& visit) {
      return visit(self.from, self.to, self.points, self.speed, self.name);
    }
  };

  struct Station {
    enum class Kind : std::uint8_t { work, park, charge };

    std::string name;
    Index node = 0;
    Kind kind = Kind::work;

    friend bool operator==(const Station&, const Station&) = default;
    static auto fields(auto& self, auto&& visit) { return visit(self.name, self.node, self.kind); }
  };

  /// Its nodes, and the lanes between them, hold one robot at a time. Zones may overlap.
  struct Zone {
    std::string name;
    std::vector<Index> nodes{};  ///< At least one.

    friend bool operator==(const Zone&, const Zone&) = default;
    static auto fields(auto& self, auto&& visit) { return visit(self.name, self.nodes); }
  };

  struct Drawing {
    std::vector<Node> nodes{};  ///< At least one. No two have the same name.
    std::vector<Lane> lanes{};
    std::vector<Station> stations{};
    std::vector<Zone> zones{};

    Index add_node(std::string name, Point at);
    /// A lane through `bends`, and if it is `two_way` another one back.
    void join(Index from, Index to, bool two_way = false, std::optional<double> speed = {},
              std::span<const Point> bends = {}, const std::string& name = {});
    /// Whether it keeps to all that the comments here say.
    bool is_valid() const;

    friend bool operator==(const Drawing&, const Drawing&) = default;
    static auto fields(auto& self, auto&& visit) {
      return visit(self.nodes, self.lanes, self.stations, self.zones);
    }
  };

  /// A straight part of a lane, and how far some point is from it.
  struct Spot {
    Index lane = 0;
    Index piece = 0;  ///< It runs from this one of Lane::points to the next.
    Segment segment;
    double along = 0;  ///< From the lane's start to where it comes nearest, in metres.
    double off = 0;
  };

  /// `drawing` must be valid.
  explicit LaneMap(Drawing drawing);

  const Drawing& drawing() const { return drawing_; }
  const std::vector<Node>& nodes() const { return drawing_.nodes; }
  const std::vector<Lane>& lanes() const { return drawing_.lanes; }
  const std::vector<Station>& stations() const { return drawing_.stations; }
  const std::vector<Zone>& zones() const { return drawing_.zones; }
  /// Of all nodes and lanes.
  const Box& bounds() const { return bounds_; }

  /// The lanes that start at a node, and those that end there.
  std::span<const Index> leaving(Index node) const { return leaving_[node]; }
  std::span<const Index> entering(Index node) const { return entering_[node]; }
  double length(Index lane) const { return lengths_[lane]; }
  /// At `top_speed` or the lane's limit, whichever is lower.
  double seconds(Index lane, double top_speed) const {
    return lengths_[lane] / std::min(top_speed, lanes()[lane].speed.value_or(top_speed));
  }

  std::optional<Index> node_named(std::string_view name) const;
  /// Of several that are equally near, the first.
  Index nearest_node(Point p) const;
  /// The parts of lanes that pass within `reach` of `p`, in the order of lanes and pieces.
  std::vector<Spot> spots_near(Point p, double reach = kLaneTolerance) const;
  /// The limits of the lanes that `path` runs along, in order. A Follower obeys them by itself.
  std::vector<SpeedLimit> speed_limits(const Path& path) const;

  /// What a zone covers: a segment of no length for each node, and the pieces of the lanes between them.
  std::span<const Segment> zone_segments(Index zone) const { return zone_segments_[zone]; }
  const Box& zone_bounds(Index zone) const { return zone_bounds_[zone]; }
  double distance_to_zone(Index zone, Point p) const;
  /// The zones that come within `reach` of `p`, in order. By default, those that a body there is in.
  std::vector<Index> zones_near(Point p, double reach = kLaneTolerance) const;

 private:
  struct Piece {
    Index lane = 0;
    Index index = 0;
    double start = 0;  ///< Along the lane.
  };

  void index_lanes();
  void index_zones();
  Segment segment_of(const Piece& piece) const;
  double speed_limit_at(Point p, Point direction) const;

  Drawing drawing_;
  Box bounds_;
  bool has_limits_ = false;
  std::map<std::string, Index, std::less<>> by_name_;
  std::vector<std::vector<Index>> leaving_;
  std::vector<std::vector<Index>> entering_;
  std::vector<double> lengths_;
  std::vector<Piece> pieces_;
  std::vector<std::vector<Segment>> zone_segments_;
  std::vector<Box> zone_bounds_;
  BoxTree node_tree_{std::span<const Box>()};
  BoxTree piece_tree_{std::span<const Box>()};
  BoxTree zone_tree_{std::span<const Box>()};
};

}  // namespace fleetpact
