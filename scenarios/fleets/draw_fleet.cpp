#include "scenarios/fleets/draw_fleet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "geometry/hash.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {
namespace {

/// Draws the goals of one connected part of the grid after another.
class GoalDrawer {
 public:
  GoalDrawer(const Grid& grid, Random& random)
      : grid_(grid), random_(random), tree_(grid.area()), occupants_(grid.area(), kVacant) {}

  /// A goal for each of `starts`, which lie in one part.
  std::vector<Cell> goals_for(const std::vector<Cell>& starts) {
    std::vector<Cell> cells = span_with_tree(starts.front());
    const bool must_stir = starts.size() > 1 && !any_order_is_reachable(cells, cells.size() - starts.size());
    // Chance may leave every robot on its start, and a part with no vacant cell always does.
    constexpr int kMostDraws = 64;
    std::vector<Cell> goals = starts;
    for (int draw = 0; draw < kMostDraws && goals == starts && (draw == 0 || cells.size() > starts.size());
         ++draw) {
      if (must_stir) {
        goals = stir(cells, starts);
      } else {
        random_.shuffle(cells);
        goals.assign(cells.begin(), cells.begin() + std::ssize(starts));
      }
    }
    return goals;
  }

 private:
  static constexpr int kVacant = -1;

  struct TreeCell {
    int parent = -1;  ///< The index of a cell. The root is its own parent.
    int degree = 0;
    int corridor = 0;  ///< Edges up to the nearest junction or end above it.
  };

  /// Grows a breadth-first spanning tree, and returns its cells with parents before their children.
  std::vector<Cell> span_with_tree(Cell root) {
    std::vector<Cell> cells{root};
    tree_[grid_.index(root)].parent = static_cast<int>(grid_.index(root));
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const std::size_t here = grid_.index(cells[at]);
      for (const Cell next : grid_.neighbours(cells[at])) {
        TreeCell& child = tree_[grid_.index(next)];
        if (child.parent >= 0) continue;
        child = {.parent = static_cast<int>(here), .degree = 1};
        ++tree_[here].degree;
        cells.push_back(next);
      }
    }
    return cells;
  }

  /// On a tree with a junction, robots can reach every arrangement if there are two more vacant cells
  /// than its longest corridor has edges (Khorshid, Holte and Sturtevant, SoCS 2011). What holds for
  /// a spanning tree holds for the grid.
  bool any_order_is_reachable(std::span<const Cell> cells, std::size_t vacant) {
    const std::size_t root = grid_.index(cells.front());
    bool has_junction = tree_[root].degree > 2;
    std::size_t longest = 0;
    for (const Cell cell : cells.subspan(1)) {
      TreeCell& here = tree_[grid_.index(cell)];
      const TreeCell& parent = tree_[here.parent];
      here.corridor = 1 + (parent.degree == 2 ? parent.corridor : 0);
      longest = std::max<std::size_t>(longest, here.corridor);
      has_junction = has_junction || here.degree > 2;
    }
    // A corridor through the root was counted as two.
    if (tree_[root].degree == 2) longest *= 2;
    return has_junction && vacant >= longest + 2;
  }

  /// Makes legal moves at random, and returns where they leave the robots.
  std::vector<Cell> stir(const std::vector<Cell>& cells, const std::vector<Cell>& starts) {
    constexpr std::size_t kMovesPerCell = 64;
    for (std::size_t robot = 0; robot < starts.size(); ++robot)
      occupant(starts[robot]) = static_cast<int>(robot);
    for (std::size_t moves = 0; moves < kMovesPerCell * cells.size();) {
      moves += 1 + wander(cells[random_.below(cells.size())], 1 + random_.below(cells.size()));
    }
    std::vector<Cell> goals(starts.size());
    for (const Cell cell : cells) {
      if (occupant(cell) != kVacant) goals[occupant(cell)] = cell;
    }
    return goals;
  }

  /// Moves what is in `here` on and on without turning back: a robot until another blocks it, a vacancy
  /// by the robots in its way stepping into it. Returns the steps taken.
  std::size_t wander(Cell here, std::size_t most) {
    Cell behind = here;
    for (std::size_t steps = 0; steps < most; ++steps) {
      FewCells ahead;
      for (const Cell next : grid_.neighbours(here)) {
        if (next != behind && (occupant(here) == kVacant || occupant(next) == kVacant)) ahead.push_back(next);
      }
      if (ahead.empty()) return steps;
      behind = std::exchange(here, ahead[random_.below(ahead.size())]);
      std::swap(occupant(here), occupant(behind));
    }
    return most;
  }

  int& occupant(Cell cell) { return occupants_[grid_.index(cell)]; }

  const Grid& grid_;
  Random& random_;
  std::vector<TreeCell> tree_;
  std::vector<int> occupants_;
};

}  // namespace

std::vector<Mission> draw_fleet(const Grid& grid, std::size_t count, std::uint64_t seed) {
  std::vector<Cell> starts = grid.free_cells();
  if (count > starts.size()) {
    throw BadInput(fmt::format("{} robots do not fit on a map with {} free cells", count, starts.size()));
  }
  Random random(hash_of(seed, hash_bytes("fleet")));
  random.shuffle(starts);
  std::map<int, std::vector<std::size_t>> robots_by_part;
  for (std::size_t robot = 0; robot < count; ++robot)
    robots_by_part[grid.component(starts[robot])].push_back(robot);

  std::vector<Mission> fleet(count);
  GoalDrawer drawer(grid, random);
  for (const auto& [part, robots] : robots_by_part) {
    std::vector<Cell> own_starts;
    for (const std::size_t robot : robots) own_starts.push_back(starts[robot]);
    const std::vector<Cell> goals = drawer.goals_for(own_starts);
    for (std::size_t at = 0; at < robots.size(); ++at) {
      Mission& mission = fleet[robots[at]];
      mission.name = std::to_string(robots[at]);
      mission.start.position = centre_of(own_starts[at]);
      mission.goals = {centre_of(goals[at])};
    }
  }
  return fleet;
}

}  // namespace fleetpact
