// What the readers of lane maps share: names, limits and the checks that make a drawing valid.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "geometry/graph/lane_map.hpp"
#include "scenarios/document/document.hpp"

namespace fleetpact {

/// Each function takes the `place` in a document that it complains about, by throwing BadInput.
class LaneBuilder {
 public:
  using Index = LaneMap::Index;

  struct Way {
    Index from = 0;
    Index to = 0;
    bool two_way = false;
    std::optional<double> speed{};
    std::vector<Point> points{};  ///< Between the ends, which may be among them.
    std::string name{};
  };

  Index add_node(const Node& place, const std::string& name, Point at);
  std::optional<Index> find(std::string_view name) const;
  Index node(const Node& place, std::string_view name) const;
  Point position(Index node) const { return drawing_.nodes[node].at; }

  /// Whether the way's points lead from one of its nodes to the other. It turns them round if they lead back.
  bool orient(Way& way) const;
  /// The ends must differ. A lane that is there already is left out.
  void add_lane(const Node& place, Way way);
  bool has_station(const std::string& name) const { return stations_.contains(name); }
  void add_station(const Node& place, LaneMap::Station station);
  void add_zone(const Node& place, LaneMap::Zone zone);

  LaneMap::Drawing finish(const Node& place) &&;

 private:
  void add_one_way(LaneMap::Lane lane);

  LaneMap::Drawing drawing_;
  std::map<std::string, Index, std::less<>> nodes_;
  std::map<std::pair<Index, Index>, std::vector<Index>> lanes_;
  std::set<std::string> stations_;
  std::set<std::string> zones_;
  std::size_t points_ = 0;
  std::map<Index, std::size_t> zones_of_node_;
};

}  // namespace fleetpact
