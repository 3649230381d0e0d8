#include "scenarios/fleets/draw_plane_fleet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "geometry/hash.hpp"
#include "geometry/plane/lattice.hpp"
#include "protocol/core/method.hpp"
#include "scenarios/fleets/draw_fleet.hpp"

namespace fleetpact {
namespace {

constexpr std::array<Cell, 8> kRing{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

std::vector<Cell> largest_part(const Grid& grid) {
  std::map<int, std::vector<Cell>> parts;
  for (const Cell cell : grid.free_cells()) parts[grid.component(cell)].push_back(cell);
  if (parts.empty()) return {};
  return std::ranges::max_element(parts, {}, [](const auto& part) { return part.second.size(); })->second;
}

/// Picks cells such that those that are left stay connected, and next to every pick.
class Parking {
 public:
  explicit Parking(const Grid& grid) : grid_(grid), taken_(grid.area()) {}

  std::vector<Cell> pick(const std::vector<Cell>& cells, std::size_t count) && {
    std::vector<Cell> picks;
    for (const bool with_room_all_round : {true, false}) {
      for (const Cell cell : cells) {
        if (picks.size() == count) return picks;
        if (!is_open(cell) || !(with_room_all_round ? is_roomy(cell) : is_out_of_the_way(cell))) continue;
        taken_[grid_.index(cell)] = true;
        picks.push_back(cell);
      }
    }
    return picks;
  }

 private:
  bool is_open(Cell cell) const { return grid_.is_free(cell) && !taken_[grid_.index(cell)]; }
  bool is_roomy(Cell cell) const {
    return std::ranges::all_of(kRing, [&](Cell way) { return is_open(cell + way); });
  }

  bool is_out_of_the_way(Cell cell) const {
    int stretches = 0;  // Of the ring, among those that hold an open neighbour.
    int corners = 0;
    for (std::size_t side = 0; side < kRing.size(); side += 2) {
      if (!is_open(cell + kRing[side])) continue;
      const bool goes_on =
          is_open(cell + kRing[side + 1]) && is_open(cell + kRing[(side + 2) % kRing.size()]);
      ++(goes_on ? corners : stretches);
    }
    const auto keeps_a_way_out = [&](Cell pick) {
      return is_open(pick) || std::ranges::any_of(grid_.neighbours(pick),
                                                  [&](Cell next) { return next != cell && is_open(next); });
    };
    return (stretches == 1 || corners == 4) && std::ranges::all_of(grid_.neighbours(cell), keeps_a_way_out);
  }

  const Grid& grid_;
  std::vector<bool> taken_;
};

/// In cells.
std::vector<Mission> draw_on(const Grid& grid, std::size_t count, std::uint64_t seed) {
  std::vector<Cell> cells = largest_part(grid);
  Random random(hash_of(seed, hash_bytes("parking")));
  random.shuffle(cells);
  std::vector<Cell> picks = Parking(grid).pick(cells, 2 * count);
  if (picks.size() < 2 * count) return draw_fleet(grid, count, seed);
  random.shuffle(picks);
  std::vector<Mission> fleet(count);
  for (std::size_t robot = 0; robot < count; ++robot) {
    fleet[robot].name = std::to_string(robot);
    fleet[robot].start.position = centre_of(picks[2 * robot]);
    fleet[robot].goals = {centre_of(picks[(2 * robot) + 1])};
  }
  return fleet;
}

}  // namespace

std::vector<Mission> draw_plane_fleet(const Map& map, double reach, std::size_t count, std::uint64_t seed) {
  if (map.grid && Lattice::kPitch * reach <= 1) return draw_on(*map.grid, count, seed);
  const auto* raster = std::get_if<Raster>(&map.plane->source());
  const std::optional<Lattice> lattice =
      raster != nullptr && raster->surveyed
          ? Lattice::over(FloorPlan(Raster{raster->surveyed, raster->resolution, raster->origin}), reach)
          : Lattice::over(*map.plane, reach);
  if (!lattice) throw BadInput("the map is too large to draw such small robots on; list the robots instead");
  if (const std::size_t room = lattice->grid()->free_cells().size(); count > room) {
    throw BadInput(
        fmt::format("{} robots that reach {:g} m do not fit on this map, which has room for {}; "
                    "ask for fewer, or set a smaller defaults.radius",
                    count, reach, room));
  }
  std::vector<Mission> fleet = draw_on(*lattice->grid(), count, seed);
  for (Mission& robot : fleet) {
    robot.start.position = lattice->in_metres(robot.start.position);
    robot.goals.front() = lattice->in_metres(robot.goals.front());
  }
  return fleet;
}

}  // namespace fleetpact
