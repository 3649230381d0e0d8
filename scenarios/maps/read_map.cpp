#include "scenarios/maps/read_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/grid_rows.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/maps/lanes/read_lanes.hpp"
#include "scenarios/maps/moving_ai.hpp"
#include "scenarios/maps/read_polygon.hpp"
#include "scenarios/maps/ros_map.hpp"

namespace fleetpact {
namespace {

constexpr std::string_view kNoLaneMap =
    "is no lane map: neither a Nav2 route graph, a LIF file, an openTCS plant model nor an Open-RMF building";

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

std::int64_t count_wall_sides(const Grid& cells) {
  std::int64_t sides = 0;
  for (Cell cell; cell.y < cells.height(); ++cell.y) {
    for (cell.x = 0; cell.x < cells.width(); ++cell.x) {
      if (cells.is_free(cell)) sides += std::ssize(kDirections) - std::ssize(cells.neighbours(cell));
    }
  }
  return sides;
}

void check_walls(const Field& map, const Grid& cells) {
  const std::int64_t sides = count_wall_sides(cells);
  if (sides == 0) map.fail("it has no free space; in a ROS map, check 'negate' and 'free_thresh'");
  if (sides > limits::kWallSides) {
    map.fail(fmt::format(
        "its walls have {} sides of cells, and the limit is {}; clean it of speckles, or scale it down",
        sides, limits::kWallSides));
  }
}

Map raster_map(const Field& map, Raster raster) {
  check_walls(map, *raster.cells);
  if (raster.resolution * std::max(raster.cells->width(), raster.cells->height()) > limits::kMagnitude) {
    map.fail(fmt::format("it is over {} m across; check its resolution", limits::kMagnitude));
  }
  return {.plane = std::make_shared<const FloorPlan>(std::move(raster))};
}

Map read_map_file(const Field& map, std::vector<std::string>* warnings) {
  const std::filesystem::path file = map.path();
  if (is_ros_map(file)) return raster_map(map, read_ros_map(file, warnings));
  const std::string extension = lower_case(file.extension().string());
  constexpr auto kImages =
      std::to_array<std::string_view>({".pgm", ".ppm", ".pnm", ".png", ".bmp", ".jpg", ".jpeg"});
  if (std::ranges::count(kImages, extension) > 0)
    map.fail("an image has no scale; name the ROS map's .yaml file");
  return grid_map(parse_moving_ai_map(read_text(file), file.string()));
}

/// As in a ROS map's image, the top row has the highest y.
Map read_inline_raster(const Field& map) {
  std::vector<std::string> rows = read_inline_grid(map.require("grid")).rows();
  std::ranges::reverse(rows);
  const std::optional<Field> origin = map.find("origin");
  return raster_map(map, {std::make_shared<const Grid>(Grid::from_rows(rows)),
                          map.require("resolution").positive(), origin ? origin->pose() : Pose{}});
}

Map read_outlines(const Field& map) {
  for (const std::string_view key : {"grid", "resolution", "origin"}) {
    if (const auto other = map.find(key))
      other->fail("a map is either polygons or a grid; leave out one of them");
  }
  Outlines outlines{read_polygon(map.require("boundary"), limits::kCorners)};
  if (const auto obstacles = map.find("obstacles")) {
    for (const Field& obstacle : obstacles->items())
      outlines.obstacles.push_back(read_polygon(obstacle, limits::kCorners));
  }
  return {.plane = std::make_shared<const FloorPlan>(std::move(outlines))};
}

Map read_as_written(const Field& map, std::vector<std::string>* warnings) {
  if (map.node().is_scalar()) return read_map_file(map, warnings);
  map.allow_keys({"grid", "resolution", "origin", "boundary", "obstacles", "nodes", "lanes", "stations",
                  "zones", "level", "graph", "vehicle_type", "floor"});
  for (const std::string_view key :
       {"nodes", "lanes", "stations", "zones", "level", "graph", "vehicle_type", "floor"}) {
    if (const auto stray = map.find(key)) stray->fail("it belongs to a lane map, and this is a map of walls");
  }
  if (map.find("boundary") || map.find("obstacles")) return read_outlines(map);
  if (map.find("resolution") || map.find("origin")) return read_inline_raster(map);
  return grid_map(read_inline_grid(map.require("grid")));
}

Map read_floor(const Field& map, Habitat habitat, std::vector<std::string>* warnings) {
  Map written = read_as_written(map, warnings);
  if (written.plane || habitat != Habitat::plane) return written;
  check_walls(map, *written.grid);
  return with_plane(std::move(written));
}

/// Empty for a map of another kind.
std::optional<LaneFile> read_lane_file(const Field& name, const LaneChoice& choice) {
  const std::filesystem::path file = name.path();
  return parse_lane_file(read_text(file), {.name = file.string(), .folder = file.parent_path()}, choice);
}

std::optional<LaneFile> read_lanes(const Field& map) {
  if (map.node().is_scalar()) {
    constexpr auto kEndings =
        std::to_array<std::string_view>({".geojson", ".json", ".lif", ".xml", ".yaml", ".yml"});
    if (std::ranges::count(kEndings, lower_case(map.path().extension().string())) == 0) return std::nullopt;
    std::optional<LaneFile> file = read_lane_file(map, {});
    if (file || is_ros_map(map.path())) return file;
    map.fail(fmt::format("{} {}", in_quotes(map.text()), kNoLaneMap));
  }
  if (map.find("nodes")) {
    map.allow_keys({"nodes", "lanes", "stations", "zones", "floor"});
    return LaneFile{read_inline_lanes(map)};
  }
  const std::optional<Field> name = map.find("lanes");
  if (!name) return std::nullopt;
  if (!name->node().is_scalar()) map.fail("'nodes' is missing; or give 'lanes' the name of a file");
  map.allow_keys({"lanes", "level", "graph", "vehicle_type", "floor"});
  std::optional<LaneFile> file =
      read_lane_file(*name, {map.find("level"), map.find("graph"), map.find("vehicle_type")});
  if (!file) throw BadInput(fmt::format("{} {}", name->path().string(), kNoLaneMap));
  return file;
}

}  // namespace

Map read_map(const Field& map, Habitat habitat, std::vector<std::string>* warnings) {
  std::optional<LaneFile> file = read_lanes(map);
  if (!file) return read_floor(map, habitat, warnings);
  const std::optional<Field> floor = map.node().is_scalar() ? std::nullopt : map.find("floor");
  Map site = on_lanes(std::make_shared<const LaneMap>(std::move(file->drawing)),
                      floor ? read_floor(*floor, Habitat::plane, warnings).plane : nullptr);
  if (warnings == nullptr) return site;
  for (const std::vector<std::string>& lines : {file->notes, lane_warnings(site)}) {
    for (const std::string& line : lines) warnings->push_back("map: " + line);
  }
  return site;
}

std::vector<std::filesystem::path> files_of_map(const Field& map) {
  if (map.node().is_scalar()) {
    const std::optional<std::filesystem::path> image =
        is_ros_map(map.path()) ? ros_map_image(map.path()) : std::nullopt;
    return image ? std::vector{map.path(), *image} : std::vector{map.path()};
  }
  std::vector<std::filesystem::path> files;
  if (const auto floor = map.find("floor")) files = files_of_map(*floor);
  if (const auto lanes = map.find("lanes"); lanes && lanes->node().is_scalar())
    files.push_back(lanes->path());
  return files;
}

}  // namespace fleetpact
