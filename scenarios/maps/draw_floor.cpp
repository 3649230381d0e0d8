#include "scenarios/maps/draw_floor.hpp"

#include <array>
#include <string>
#include <vector>

#include "scenarios/maps/warehouse.hpp"

namespace fleetpact {
namespace {

using Rows = std::vector<std::string>;

Rows filled(Cell size, char mark) {
  Rows rows(size.y, std::string(size.x, mark));
  return rows;
}

Grid draw_hall(Dice& dice) {
  const Cell size{dice.between(3, 9), dice.between(2, 8)};
  Rows rows = filled(size, '.');
  for (int pillars = dice.below(1 + (size.x * size.y / 5)); pillars > 0; --pillars) {
    const Cell pillar{dice.below(size.x), dice.below(size.y)};
    rows[pillar.y][pillar.x] = '@';
  }
  return Grid::from_rows(rows);
}

Grid draw_rooms(Dice& dice) {
  const int side = dice.between(2, 4);
  const Cell rooms{dice.between(2, 3), dice.between(1, 2)};
  const int pitch = side + 1;
  Rows rows = filled({(rooms.x * pitch) - 1, (rooms.y * pitch) - 1}, '@');
  for (int top = 0; top < rooms.y * pitch; top += pitch) {
    for (int left = 0; left < rooms.x * pitch; left += pitch) {
      for (int y = top; y < top + side; ++y) rows[y].replace(left, side, side, '.');
      if (left > 0) rows[top + dice.below(side)][left - 1] = '.';
      if (top > 0 && (left == 0 || dice.chance(0.5))) rows[top - 1][left + dice.below(side)] = '.';
    }
  }
  return Grid::from_rows(rows);
}

Grid draw_corridor(Dice& dice) {
  const int length = dice.between(5, 14);
  Rows rows = filled({length, 5}, '@');
  rows[2].assign(length, '.');
  for (int bays = dice.between(1, 4); bays > 0; --bays) {
    const int x = dice.between(1, length - 2);
    const int side = dice.chance(0.5) ? 1 : -1;
    for (int depth = dice.between(1, 2); depth > 0; --depth) rows[2 + (side * depth)][x] = '.';
  }
  return Grid::from_rows(rows);
}

/// A depth-first walk over the cells with even coordinates.
void carve(Rows& rows, Cell here, double loops, Dice& dice) {
  rows[here.y][here.x] = '.';
  std::array directions = kDirections;
  dice.shuffle(directions);
  for (const Cell direction : directions) {
    const Cell wall = here + direction;
    const Cell next = wall + direction;
    if (next.x < 0 || next.y < 0 || next.y >= std::ssize(rows) || next.x >= std::ssize(rows[0])) continue;
    const bool is_new = rows[next.y][next.x] == '@';
    if (is_new || dice.chance(loops)) rows[wall.y][wall.x] = '.';
    if (is_new) carve(rows, next, loops, dice);
  }
}

Grid draw_maze(Dice& dice) {
  const Cell size{(2 * dice.between(2, 5)) + 1, (2 * dice.between(1, 4)) + 1};
  Rows rows = filled(size, '@');
  // A walk from the middle leaves more junctions than one from a corner.
  carve(rows, {2, 2}, dice.chance(0.5) ? 0.05 : 0.2, dice);
  return Grid::from_rows(rows);
}

Grid draw_racks(Dice& dice) {
  return warehouse({.racks_across = dice.between(1, 2),
                    .racks_down = dice.between(1, 3),
                    .rack_length = dice.between(2, 5),
                    .rack_depth = 1,
                    .aisle = 1,
                    .dock = dice.between(1, 2),
                    .margin = 1});
}

}  // namespace

Grid draw_floor(FloorKind kind, Dice& dice) {
  constexpr std::array<Grid (*)(Dice&), kFloorKinds> kDrawers{draw_hall, draw_rooms, draw_corridor, draw_maze,
                                                              draw_racks};
  return kDrawers.at(static_cast<std::size_t>(kind))(dice);
}

}  // namespace fleetpact
