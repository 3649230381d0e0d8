// The .map and .scen files of the Moving AI benchmarks: https://movingai.com/benchmarks/formats.html
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/grid/grid.hpp"

namespace fleetpact {

/// `text` is as read_text() gives it, and `name` is for messages. Throws BadInput.
Grid parse_moving_ai_map(std::string_view text, const std::string& name);

struct ScenRow {
  Cell start;
  Cell goal;
  std::string where;  ///< `file:line`
};

/// The first `count` rows, or all. Throws BadInput if there are fewer, or they are for a map of another size.
std::vector<ScenRow> parse_moving_ai_scen(std::string_view text, const std::string& name, const Grid& grid,
                                          std::optional<std::size_t> count);

}  // namespace fleetpact
