// Small random instances for a group, and an exhaustive search that says which can be solved.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <unordered_set>
#include <vector>

#include "geometry/grid/distance_field.hpp"
#include "geometry/hash.hpp"
#include "protocol/methods/discof/group/problem.hpp"

namespace fleetpact::discof::testing {

struct Instance {
  Grid grid;
  std::vector<Member> members;

  GroupProblem problem(std::optional<int> range) const { return {grid, members, range, 0}; }
};

/// Reads a picture of the starts and one of the goals. Members are the letters from 'a'.
inline Instance drawn(const std::vector<std::string>& starts, const std::vector<std::string>& goals) {
  const auto find = [](const std::vector<std::string>& rows, char letter) -> std::optional<Cell> {
    for (std::size_t y = 0; y < rows.size(); ++y) {
      const std::size_t x = rows[y].find(letter);
      if (x != std::string::npos) return Cell{static_cast<int>(x), static_cast<int>(y)};
    }
    return std::nullopt;
  };
  std::vector<std::string> floor = starts;
  for (std::string& row : floor)
    std::ranges::replace_if(
        row, [](char c) { return c != '@'; }, '.');
  Instance instance{Grid::from_rows(floor), {}};
  for (char letter = 'a'; const std::optional<Cell> start = find(starts, letter); ++letter) {
    instance.members.push_back({*start, find(goals, letter), false});
  }
  return instance;
}

/// The two pictures that `drawn` reads, side by side.
inline std::string picture(const Instance& instance) {
  std::vector<std::string> starts = instance.grid.rows();
  std::vector<std::string> goals = starts;
  char letter = 'a';
  for (const Member& member : instance.members) {
    starts[member.start.y][member.start.x] = letter;
    if (member.goal) goals[member.goal->y][member.goal->x] = letter;
    ++letter;
  }
  std::string text;
  for (std::size_t y = 0; y < starts.size(); ++y) text += starts[y] + "  " + goals[y] + "\n";
  return text;
}

/// Up to `count` connected cells in a square. They form a tree, but for a share of `loops`.
inline Grid grown_grid(Random& random, int side, std::size_t count, double loops) {
  std::vector<std::string> rows(side, std::string(side, '.'));
  const Grid square = Grid::from_rows(rows);
  rows.assign(side, std::string(side, '@'));
  std::vector<Cell> cells{{side / 2, side / 2}};
  rows[side / 2][side / 2] = '.';
  const auto is_open = [&](Cell cell) { return rows[cell.y][cell.x] == '.'; };
  for (std::size_t tries = 0; tries < 200 * count && cells.size() < count; ++tries) {
    // Growing from the newest cell makes corridors.
    const FewCells around =
        square.neighbours(random.below(2) == 0 ? cells.back() : cells[random.below(cells.size())]);
    const Cell cell = around[random.below(around.size())];
    if (is_open(cell)) continue;
    if (std::ranges::count_if(square.neighbours(cell), is_open) > 1 && random.unit() >= loops) continue;
    rows[cell.y][cell.x] = '.';
    cells.push_back(cell);
  }
  return Grid::from_rows(rows);
}

/// A tree, a map with loops, an open room or a ring with or without tails, of 4 to 12 cells.
inline Grid small_grid(Random& random) {
  const std::vector<std::vector<std::string>> shapes{
      {"...", ".@.", "..."},  {"....", ".@@.", "...."},    {"..", ".."},         {"...", "...", "..."},
      {"....", "...."},       {"...@@", ".@...", "...@@"}, {"..@@..", "......"}, {"@...@", "..@..", "@...@"},
      {"@.@@@.@", "......."}, {"..@@", "....", "@@.."}};
  const int kind = random.below(5);
  if (kind == 0) return Grid::from_rows(shapes[random.below(shapes.size())]);
  return grown_grid(random, 6, 5 + random.below(8U), kind <= 2 ? 0.0 : 0.3);
}

/// `count` cells, each within `range` of an earlier one.
inline std::vector<Cell> cells_in_contact(Random& random, const Grid& grid, std::size_t count, int range) {
  std::vector<Cell> rest = grid.free_cells();
  random.shuffle(rest);
  std::vector<Cell> chosen;
  std::set<Cell> near{rest.front()};
  while (chosen.size() < count) {
    const auto next = std::ranges::find_if(rest, [&](Cell cell) { return near.contains(cell); });
    chosen.push_back(*next);
    rest.erase(next);
    const DistanceField distance(grid, chosen.back());
    for (const Cell cell : rest) {
      if (manhattan(cell, chosen.back()) <= range && distance(cell) <= range) near.insert(cell);
    }
  }
  return chosen;
}

/// Members that start in contact, with goals that random moves lead to.
inline Instance shuffled_instance(Random& random, Grid grid, std::size_t count, int range, int moves) {
  const std::vector<Cell> starts = cells_in_contact(random, grid, count, range);
  std::vector<Cell> goals = starts;
  for (int move = 0; move < moves; ++move) {
    Cell& cell = goals[random.below(count)];
    const FewCells around = grid.neighbours(cell);
    const Cell to = around[random.below(around.size())];
    if (std::ranges::find(goals, to) == goals.end()) cell = to;
  }
  Instance instance{std::move(grid), {}};
  for (std::size_t at = 0; at < count; ++at) instance.members.push_back({starts[at], goals[at], false});
  return instance;
}

/// Small enough for `solvable`, with at least two free cells, and solvable more often than not. Some
/// members have no goal, and some are finished and perhaps out of range; the others are in contact.
inline Instance small_instance(std::uint64_t seed, int range) {
  Random random(seed);
  Grid grid = small_grid(random);
  std::vector<Cell> cells = grid.free_cells();
  const std::size_t most = std::min<std::size_t>(cells.size() - 2, cells.size() <= 9 ? 6 : 5);
  const std::size_t count = random.below(2) == 0 ? most : 1 + random.below(most);
  const std::size_t finished = random.below(4) == 0 ? random.below(count) : 0;
  Instance instance = shuffled_instance(random, std::move(grid), count - finished, range, 300);
  std::vector<Member>& members = instance.members;
  random.shuffle(cells);
  const int disorder = random.below(3);
  if (disorder == 1) std::swap(members.front().goal, members.back().goal);
  for (std::size_t at = 0; disorder == 2 && at < members.size(); ++at) members[at].goal = cells[at];
  const bool some_aimless = random.below(3) == 0;
  for (Member& member : members) {
    if (some_aimless && random.below(2) == 0) member.goal.reset();
  }
  for (const Cell cell : cells) {
    const auto uses = [&](const Member& member) { return member.start == cell || member.goal == cell; };
    if (members.size() < count && std::ranges::none_of(members, uses)) members.push_back({cell, cell, true});
  }
  return instance;
}

/// Tries every position that single moves lead to, whatever the range. For up to 8 members on a grid
/// with an area of up to 256.
inline bool solvable(const Instance& instance) {
  const Grid& grid = instance.grid;
  const auto pack = [&](const std::vector<Cell>& cells) {
    std::uint64_t key = 0;
    for (const Cell cell : cells) key = (key << 8U) | grid.index(cell);
    return key;
  };
  std::vector<Cell> cells;
  for (const Member& member : instance.members) cells.push_back(member.start);
  std::vector<std::uint64_t> open{pack(cells)};
  std::unordered_set<std::uint64_t> seen{open.front()};
  while (!open.empty()) {
    std::uint64_t key = open.back();
    open.pop_back();
    for (auto cell = cells.rbegin(); cell != cells.rend(); ++cell, key >>= 8U) *cell = grid.cell(key & 0xFFU);
    const auto content = [](Cell cell, const Member& member) { return member.goal.value_or(cell) == cell; };
    if (std::ranges::equal(cells, instance.members, content)) return true;
    for (Cell& cell : cells) {
      const Cell from = cell;
      for (const Cell to : grid.neighbours(from)) {
        if (std::ranges::find(cells, to) != cells.end()) continue;
        cell = to;
        if (seen.insert(pack(cells)).second) open.push_back(pack(cells));
        cell = from;
      }
    }
  }
  return false;
}

}  // namespace fleetpact::discof::testing
