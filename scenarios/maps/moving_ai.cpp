#include "scenarios/maps/moving_ai.hpp"

#include <fmt/core.h>

#include <array>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/grid_rows.hpp"

namespace fleetpact {
namespace {

struct MapHeader {
  int width = 0;
  int height = 0;
};

MapHeader read_header(Lines& lines) {
  MapHeader header;
  for (std::string line = lower_case(lines.next()); line != "map"; line = lower_case(lines.next())) {
    if (line.starts_with("type") || line.starts_with('#')) continue;
    const std::vector<std::string_view> words = split(line, " \t:");
    if (words.size() != 2 || (words[0] != "height" && words[0] != "width")) {
      lines.fail(
          fmt::format("a Moving AI map opens with the lines 'height N', 'width N' and 'map', but here is {}",
                      line.empty() ? "the end of the file" : in_quotes(line)));
    }
    const int size = parse_number<int>(words[1]).value_or(0);
    if (size < 1 || size > limits::kGridSide) {
      lines.fail(fmt::format("the {} must be a whole number from 1 to {}, not {}", words[0],
                             limits::kGridSide, in_quotes(words[1])));
    }
    (words[0] == "height" ? header.height : header.width) = size;
  }
  if (header.width == 0 || header.height == 0) lines.fail("'height N' and 'width N' must come before 'map'");
  return header;
}

/// The columns of a row: bucket, map, width, height, start x and y, goal x and y, and a length that no one
/// needs.
constexpr std::size_t kColumns = 9;
constexpr std::array<std::string_view, 6> kNumberColumns{"map width", "map height", "start x",
                                                         "start y",   "goal x",     "goal y"};

/// The columns from the map's width on. Tabs part them, unless an editor or a spreadsheet had its way.
std::vector<std::string_view> number_columns(std::string_view line, const Lines& lines) {
  for (const std::string_view separators : {"\t", ";", ",", " \t"}) {
    const std::vector<std::string_view> columns = split(line, separators);
    if (columns.size() < kColumns - 1) continue;
    // Where spaces part the columns, the map's name may have fallen into several.
    const bool name_is_whole = !separators.starts_with(' ') || columns.size() < kColumns;
    return {name_is_whole ? columns.begin() + 2 : columns.end() - (kColumns - 2), columns.end()};
  }
  lines.fail(
      fmt::format("expected a row of bucket, map, width, height, start x, start y, goal x, goal y and "
                  "length, but found {}",
                  in_quotes(line)));
}

ScenRow read_row(std::string_view line, const Lines& lines, const Grid& grid) {
  const std::vector<std::string_view> columns = number_columns(line, lines);
  std::array<int, kNumberColumns.size()> numbers{};
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    std::string_view column = columns[at];
    if (column.size() > 2 && column.starts_with('"') && column.ends_with('"'))
      column = column.substr(1, column.size() - 2);
    if (column.ends_with(".0")) column.remove_suffix(2);
    const std::optional<int> number = parse_number<int>(column);
    if (!number)
      lines.fail(
          fmt::format("the {} must be a whole number, not {}", kNumberColumns[at], in_quotes(columns[at])));
    numbers[at] = *number;
  }
  const auto [width, height, start_x, start_y, goal_x, goal_y] = numbers;
  if (width != grid.width() || height != grid.height()) {
    lines.fail(fmt::format("this row is for a map of {} by {} cells, but the map given has {} by {}", width,
                           height, grid.width(), grid.height()));
  }
  return {{start_x, start_y}, {goal_x, goal_y}, lines.where()};
}

}  // namespace

Grid parse_moving_ai_map(std::string_view text, const std::string& name) {
  Lines lines(text, name);
  const MapHeader header = read_header(lines);
  GridRows rows(header.width);
  for (std::string_view row = lines.next(); !row.empty(); row = lines.next()) {
    if (rows.height() == header.height)
      lines.fail(fmt::format("the map goes on beyond its height of {}", header.height));
    if (const auto problem = rows.add(row)) lines.fail(*problem);
  }
  if (rows.height() < header.height) {
    lines.fail(fmt::format("the map ends after {} of its {} rows", rows.height(), header.height));
  }
  return std::move(rows).finish();
}

std::vector<ScenRow> parse_moving_ai_scen(std::string_view text, const std::string& name, const Grid& grid,
                                          std::optional<std::size_t> count) {
  Lines lines(text, name);
  std::vector<ScenRow> rows;
  for (std::string_view line = lines.next(); !line.empty() && rows.size() != count; line = lines.next()) {
    const std::string opening = lower_case(line.substr(0, 40));
    const std::vector<std::string_view> words = split(opening, " \t;,\"");
    if (line.starts_with('#') || line.find_first_not_of(" \t;,") == std::string_view::npos) continue;
    if (!words.empty() && words[0] == "version") {
      if (words.size() < 2 || parse_number<double>(words[1]) != 1.0)
        lines.fail("only version 1 of the .scen format is known");
      continue;
    }
    if (rows.size() == limits::kRobots)
      lines.fail(fmt::format("there are more than the limit of {} robots", limits::kRobots));
    rows.push_back(read_row(line, lines, grid));
  }
  if (rows.size() < count.value_or(1)) {
    lines.fail(fmt::format("the file ends after {} rows, too few for {}", rows.size(),
                           count ? fmt::format("{} robots", *count) : "a fleet"));
  }
  return rows;
}

}  // namespace fleetpact
