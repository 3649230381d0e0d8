#include "protocol/methods/discof/group/push/subproblems.hpp"

#include <algorithm>

namespace fleetpact::discof::push {

Subproblems::Subproblems(Board& board, Vertex start) : board_(board), numbers_(board.graph().size(), kNone) {
  // With the root outside any corridor, each corridor runs straight down the tree.
  search_from(*board.flood(
      {&start, 1}, [&](Vertex cell) { return board.exits(cell).size() != 2 ? Flow::stop : Flow::pass; }));
  Path occupied;
  for (int member = 0; member < board.size(); ++member) {
    if (vertex(board.at(member)) != kNone) occupied.push_back(board.at(member));
  }
  members_ = static_cast<int>(occupied.size());
  vacant_ = vertices_.front().size - members_;
  merge_hubs();
  bounds_.assign(vertices_.size(), {0, vacant_});
  bounds_.front().least = vacant_;
  for (const Vertex cell : occupied) {
    const std::optional<Vertex>& goal = board.goal(board.occupant(cell));
    if (goal && goal != cell && vacant_ == 0) goals_in_reach_ = false;
    if (goal && vacant_ > 0 && !require(assignment(cell, occupied), vertex(*goal))) goals_in_reach_ = false;
  }
}

// Tarjan's search for bridges. Until the last pass, `head` holds the low link.
void Subproblems::search_from(Vertex root) {
  std::vector<std::pair<Vertex, int>> open{{root, kNone}};
  while (!open.empty()) {
    const auto [cell, parent] = open.back();
    open.pop_back();
    if (vertex(cell) != kNone) continue;
    const int number = static_cast<int>(vertices_.size());
    numbers_[board_.graph().index(cell)] = number;
    Numbered added{.cell = cell, .parent = parent, .head = number, .subproblem = number};
    for (const Vertex next : board_.exits(cell)) {
      ++added.degree;
      if (vertex(next) == kNone) {
        open.emplace_back(next, number);
      } else if (vertex(next) != parent) {
        added.head = std::min(added.head, vertex(next));
      }
    }
    vertices_.push_back(added);
  }
  board_.spend(vertices_.size());
  for (auto child = vertices_.rbegin(); child->parent != kNone; ++child) {
    vertices_[child->parent].size += child->size;
    vertices_[child->parent].head = std::min(vertices_[child->parent].head, child->head);
  }
  for (Numbered& each : vertices_) each.head = vertices_[each.head].head;
}

// Parents come first, so the hub above has its subproblem already.
void Subproblems::merge_hubs() {
  for (int number = 1; number < std::ssize(vertices_); ++number) {
    Numbered& lower = vertices_[number];
    if (lower.head != number) {
      lower.subproblem = vertices_[lower.head].subproblem;
    } else if (is_hub(number)) {
      const Plank up = follow(number, lower.parent);
      if (is_hub(up.end) && up.length <= vacant_ - 2) lower.subproblem = vertices_[up.end].subproblem;
    }
  }
}

bool Subproblems::is_on_cycle(int number) const {
  return std::ranges::any_of(board_.graph().neighbours(vertices_[number].cell), [&](Vertex next) {
    return vertex(next) != kNone && vertices_[vertex(next)].head == vertices_[number].head;
  });
}

bool Subproblems::is_hub(int number) const { return vertices_[number].degree >= 3 || is_on_cycle(number); }

Subproblems::Plank Subproblems::follow(int from, int to) const {
  Plank plank{.lower = std::max(from, to), .down = to > from, .length = 1, .end = to};
  for (; vertices_[plank.end].degree == 2; ++plank.length) {
    plank.end = plank.down ? plank.end + 1 : vertices_[plank.end].parent;
  }
  board_.spend(plank.length);
  return plank;
}

std::vector<Subproblems::Plank> Subproblems::planks(int number) const {
  std::vector<Plank> found;
  for (const Vertex cell : board_.graph().neighbours(vertices_[number].cell)) {
    const int next = vertex(cell);
    if (next != kNone && vertices_[next].head != vertices_[number].head)
      found.push_back(follow(number, next));
  }
  return found;
}

int Subproblems::cells_beyond(const Plank& plank) const {
  const int below = vertices_[plank.lower].size;
  return plank.down ? below : vertices_.front().size - below;
}

// A corridor is named after its lowest vertex.
int Subproblems::corridor_of(const Plank& plank) const {
  return follow(vertices_[plank.lower].parent, plank.lower).end;
}

bool Subproblems::leads_to(const Plank& plank, int subproblem) const {
  return is_hub(plank.end) && vertices_[plank.end].subproblem == subproblem;
}

bool Subproblems::can_fill_cycle() const {
  for (int number = 0; number < std::ssize(vertices_); ++number) {
    if (!is_on_cycle(number)) continue;
    if (vacant_ < 2) return true;
    // Turning a full cycle helps only a member with every vacant cell beyond a bridge at its side.
    for (const Plank& plank : planks(number)) {
      if (cells_beyond(plank) >= vacant_) return true;
    }
  }
  return false;
}

Assignment Subproblems::assignment(Vertex cell, std::span<const Vertex> occupied) const {
  const int number = vertex(cell);
  Assignment found{vertices_[number].subproblem, std::nullopt};
  for (const Plank& plank : planks(number)) {
    board_.spend(occupied.size());
    const int below = static_cast<int>(std::ranges::count_if(occupied, [&](Vertex other) {
      const int offset = vertex(other) - plank.lower;
      return other != cell && offset >= 0 && offset < vertices_[plank.lower].size;
    }));
    const int vacant = cells_beyond(plank) - (plank.down ? below : members_ - 1 - below);
    // On a hub, a member belongs to it unless all the vacant cells lie beyond one bridge.
    if (is_hub(number) && vacant < vacant_) continue;
    if (is_hub(plank.end) && vacant > plank.length) return {vertices_[plank.end].subproblem, std::nullopt};
    found = {corridor_of(plank), below};
  }
  return found;
}

void Subproblems::require_vacant_beyond(const Plank& plank, Bounds bounds) {
  if (!plank.down) bounds = {vacant_ - bounds.most, vacant_ - bounds.least};
  Bounds& below = bounds_[plank.lower];
  below = {std::max(below.least, bounds.least), std::min(below.most, bounds.most)};
}

// The inverse of assignment(): bounds the vacant cells around `goal` so that it gives `wanted`.
bool Subproblems::require(Assignment wanted, int goal) {
  std::vector<Plank> ways = planks(goal);
  if (wanted.rank) {
    std::erase_if(ways, [&](const Plank& plank) { return corridor_of(plank) != wanted.place; });
    for (const Plank& plank : ways) {
      const int vacant = cells_beyond(plank) - (plank.down ? *wanted.rank : members_ - 1 - *wanted.rank);
      require_vacant_beyond(plank, {vacant, vacant});
    }
    return !ways.empty();
  }
  if (is_hub(goal) && vertices_[goal].subproblem == wanted.place) {
    for (const Plank& plank : ways) {
      if (!leads_to(plank, wanted.place)) require_vacant_beyond(plank, {0, vacant_ - 1});
    }
    return true;
  }
  std::erase_if(ways, [&](const Plank& plank) { return !leads_to(plank, wanted.place); });
  if (ways.size() == 1) {
    require_vacant_beyond(ways.front(),
                          {std::max(ways.front().length + 1, is_hub(goal) ? vacant_ : 0), vacant_});
  }
  return !ways.empty();
}

// The numbers of vacant cells that a subtree can hold form an interval.
bool Subproblems::can_finish(std::span<const Vertex> parked) const {
  if (!goals_in_reach_) return false;
  board_.spend(vertices_.size());
  std::vector<Bounds> sums(vertices_.size());
  for (const Vertex cell : parked) sums[vertex(cell)] = {-1, -1};
  for (int number = vertices_.front().size - 1; number >= 0; --number) {
    const Numbered& here = vertices_[number];
    Bounds sum = sums[number];
    if (board_.owner(here.cell) == kNobody) {
      const Access access = board_.access(here.cell);
      const bool taken = access == Access::closed && !board_.is_vacant(here.cell);
      if (access == Access::open || !taken) ++sum.most;
      if (access != Access::open && !taken) ++sum.least;
    }
    sum = {std::max(sum.least, bounds_[number].least), std::min(sum.most, bounds_[number].most)};
    if (sum.least > sum.most) return false;
    if (here.parent == kNone) break;
    sums[here.parent].least += sum.least;
    sums[here.parent].most += sum.most;
  }
  return true;
}

}  // namespace fleetpact::discof::push
