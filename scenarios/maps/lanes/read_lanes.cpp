#include "scenarios/maps/lanes/read_lanes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/graph/lane_reach.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/maps/lanes/lif.hpp"
#include "scenarios/maps/lanes/nav2.hpp"
#include "scenarios/maps/lanes/open_rmf.hpp"
#include "scenarios/maps/lanes/open_tcs.hpp"

namespace fleetpact {
namespace {

void refuse_choices(std::initializer_list<std::optional<Field>> choices, std::string_view format) {
  for (const std::optional<Field>& choice : choices) {
    if (choice) choice->fail(fmt::format("{} has no such choice; leave it out", format));
  }
}

}  // namespace

std::optional<LaneFile> parse_lane_file(std::string_view text, const Origin& origin,
                                        const LaneChoice& choice) {
  const auto& [level, graph, vehicle_type] = choice;
  if (trimmed(text).starts_with('<')) {
    refuse_choices({level, graph, vehicle_type}, "a plant model of openTCS");
    return read_open_tcs_model(text, origin);
  }
  const Node document = parse_document(text, origin);
  const Field top(document, "");
  if (document.find("layouts") != nullptr) {
    refuse_choices({graph}, "a LIF file");
    return read_lif(top, choice);
  }
  if (document.find("levels") != nullptr) {
    refuse_choices({vehicle_type}, "a building of Open-RMF");
    return read_open_rmf_building(top, choice);
  }
  if (document.find("features") == nullptr && document.find("nodes") == nullptr) return std::nullopt;
  refuse_choices({level, graph, vehicle_type}, "this kind of file");
  if (document.find("features") != nullptr) return read_nav2_graph(top);
  top.allow_keys({"nodes", "lanes", "stations", "zones"});
  return LaneFile{read_inline_lanes(top)};
}

std::vector<std::string> lane_warnings(const Map& map) {
  const LaneMap& lanes = *map.lanes;
  const std::vector<bool> open = lanes_wide_enough(map, kLaneTolerance);
  const std::vector<std::vector<LaneMap::Index>> parts = main_parts(lanes, open);
  const std::vector<LaneMap::Index>& largest = parts.front();
  std::vector<std::string> through_walls;
  for (std::size_t lane = 0; lane < open.size(); ++lane) {
    if (!open[lane]) through_walls.push_back(lanes.nodes()[lanes.lanes()[lane].from].name);
  }
  const LaneField to_largest(lanes, lanes.nodes()[largest.front()].at, 1, open);
  const auto is_open = [&](LaneMap::Index lane) -> bool { return open[lane]; };
  std::vector<std::string> dead_ends;
  std::vector<std::string> unreachable;
  std::vector<std::string> cut_off;
  for (LaneMap::Index node = 0; node < lanes.nodes().size(); ++node) {
    const std::string& name = lanes.nodes()[node].name;
    if (std::ranges::none_of(lanes.leaving(node), is_open)) {
      dead_ends.push_back(name);
    } else if (!std::ranges::binary_search(largest, node)) {
      (to_largest.seconds_from(node) < kInfinity ? unreachable : cut_off).push_back(name);
    }
  }
  std::vector<std::string> warnings;
  const auto warn = [&](std::string_view problem, const std::vector<std::string>& nodes) {
    if (!nodes.empty()) warnings.push_back(fmt::format("{} {}", problem, some_of(nodes)));
  };
  warn("walls of the floor close lanes that start at", through_walls);
  warn("no lane leaves", dead_ends);
  warn("from most of the site a robot cannot reach", unreachable);
  warn("a robot cannot get to most of the site from", cut_off);
  return warnings;
}

}  // namespace fleetpact
