#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/map.hpp"
#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {

/// Tells the format by what `text` holds. Empty if that is YAML or JSON, and no lane map. Throws BadInput.
std::optional<LaneFile> parse_lane_file(std::string_view text, const Origin& origin,
                                        const LaneChoice& choice = {});

/// In words: the nodes of `map` that a robot could not leave, or not reach.
std::vector<std::string> lane_warnings(const Map& map);

}  // namespace fleetpact
