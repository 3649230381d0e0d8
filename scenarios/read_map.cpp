#include "scenarios/read_map.hpp"

#include <fmt/core.h>

#include "scenarios/grid_rows.hpp"
#include "scenarios/moving_ai.hpp"
#include "scenarios/text.hpp"
#include "scenarios/text_file.hpp"

namespace fleetpact {
namespace {

Map grid_map(Grid grid) { return {.grid = std::make_shared<const Grid>(std::move(grid))}; }

/// A list of rows, or one block of text with a row on each line.
Grid read_inline_grid(const Field& grid) {
  GridRows rows;
  const auto add = [&](const Field& place, std::string_view row) {
    if (const auto problem = rows.add(row)) place.fail(*problem);
  };
  if (grid.node().is_scalar()) {
    for (const std::string_view row : split(grid.text(), "\n")) add(grid, row);
  } else {
    for (const Field& row : grid.items()) add(row, trimmed(row.text()));
  }
  if (rows.height() == 0) grid.fail("it has no rows");
  return std::move(rows).finish();
}

Map read_map_file(const Field& map) {
  const std::filesystem::path file = map.path();
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".yaml" || extension == ".yml") {
    map.fail(fmt::format("{} would be a ROS map, which this version cannot read; use a Moving AI .map",
                         in_quotes(map.text())));
  }
  return grid_map(parse_moving_ai_map(read_text(file), file.string()));
}

}  // namespace

Map read_map(const Field& map) {
  if (map.node().is_scalar()) return read_map_file(map);
  map.allow_keys({"grid", "boundary", "obstacles"});
  if (map.find("boundary") || map.find("obstacles"))
    map.fail("this version cannot run polygon maps; use a grid");
  return grid_map(read_inline_grid(map.require("grid")));
}

}  // namespace fleetpact
