#include "scenarios/fleets/draw_lane_fleet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "geometry/graph/lane_reach.hpp"
#include "geometry/graph/zone_visits.hpp"
#include "geometry/hash.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {
namespace {

/// Robots that stand on nodes, and what they close to others.
class StandingFleet {
 public:
  using Index = LaneMap::Index;

  StandingFleet(const Map& map, double reach)
      : lanes_(*map.lanes),
        room_((2.2 * reach) + kLaneTolerance),
        open_(lanes_wide_enough(map, reach)),
        nodes_(main_parts(lanes_, open_).front()),
        lanes_of_zone_(lanes_.zones().size()),
        on_lane_(lanes_.lanes().size()),
        at_node_(lanes_.nodes().size()) {
    for (Index index = 0; index < open_.size(); ++index) {
      const LaneMap::Lane& lane = lanes_.lanes()[index];
      if (!std::ranges::binary_search(nodes_, lane.to)) open_[index] = false;
      const Path path = Path::through(Shape::disc(reach), {lane.points.front()}, lane.points);
      for (const ZoneVisit& visit : zone_visits(lanes_, path, 2 * kLaneTolerance))
        lanes_of_zone_[visit.zone].push_back(index);
    }
  }

  const std::vector<Index>& nodes() const { return nodes_; }
  bool is_free(Index node) const { return at_node_[node] == 0; }
  void add(Index node) { count(node, 1); }
  void remove(Index node) { count(node, -1); }

  /// The other nodes that a robot could drive to from `start`.
  std::vector<Index> reachable_from(Index start) const {
    std::vector<Index> found{start};
    std::vector<bool> seen(at_node_.size());
    seen[start] = true;
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (const Index lane : lanes_.leaving(found[next])) {
        const Index to = lanes_.lanes()[lane].to;
        if (!open_[lane] || on_lane_[lane] > 0 || seen[to]) continue;
        seen[to] = true;
        found.push_back(to);
      }
    }
    found.erase(found.begin());
    return found;
  }

 private:
  void count(Index node, int change) {
    const Point place = lanes_.nodes()[node].at;
    const std::vector<Index> zones = lanes_.zones_near(place, 2 * kLaneTolerance);
    std::set<Index> closed;
    for (const LaneMap::Spot& spot : lanes_.spots_near(place, room_)) closed.insert(spot.lane);
    for (const Index zone : zones) closed.insert(lanes_of_zone_[zone].begin(), lanes_of_zone_[zone].end());
    for (const Index lane : closed) {
      on_lane_[lane] += change;
      const Index end = lanes_.lanes()[lane].to;
      const Point there = lanes_.nodes()[end].at;
      const auto holds_it = [&](Index zone) {
        return lanes_.distance_to_zone(zone, there) <= 2 * kLaneTolerance;
      };
      if (distance(place, there) <= room_ || std::ranges::any_of(zones, holds_it)) at_node_[end] += change;
    }
  }

  const LaneMap& lanes_;
  double room_;
  std::vector<bool> open_;
  std::vector<Index> nodes_;
  std::vector<std::vector<Index>> lanes_of_zone_;
  std::vector<int> on_lane_;
  std::vector<int> at_node_;
};

}  // namespace

std::vector<Mission> draw_lane_fleet(const Map& map, double reach, std::size_t count, std::uint64_t seed) {
  const LaneMap& lanes = *map.lanes;
  StandingFleet standing(map, reach);
  Random random(hash_of(seed, hash_bytes("lanes")));
  std::vector<LaneMap::Index> nodes = standing.nodes();
  if (nodes.size() < 2)
    throw BadInput("no two nodes can reach each other both ways; list the robots instead");
  random.shuffle(nodes);
  std::vector<LaneMap::Index> starts;
  for (const LaneMap::Index node : nodes) {
    if (starts.size() < count && standing.is_free(node)) standing.add(starts.emplace_back(node));
  }
  if (starts.size() < count) {
    throw BadInput(
        fmt::format("{} robots that reach {:g} m do not fit on these lanes, which have room for about "
                    "{}; ask for fewer, or set a smaller defaults.radius",
                    count, reach, starts.size()));
  }
  // A second move frees those that were hemmed in at first.
  constexpr int kMoves = 2;
  std::vector<LaneMap::Index> goals = starts;
  for (std::size_t move = 0; move < kMoves * count; ++move) {
    LaneMap::Index& goal = goals[move % count];
    standing.remove(goal);
    std::vector<LaneMap::Index> choices = standing.reachable_from(goal);
    std::erase(choices, starts[move % count]);
    if (!choices.empty()) goal = choices[random.below(choices.size())];
    standing.add(goal);
  }
  std::vector<Mission> fleet(count);
  for (std::size_t robot = 0; robot < count; ++robot) {
    fleet[robot].name = std::to_string(robot);
    fleet[robot].start = pose_on(lanes, starts[robot]);
    fleet[robot].goals = {lanes.nodes()[goals[robot]].at};
  }
  return fleet;
}

}  // namespace fleetpact
