#include "protocol/methods/discof/group/push/rotate.hpp"

#include <algorithm>
#include <tuple>

#include "protocol/methods/discof/group/push/push.hpp"

namespace fleetpact::discof::push {
namespace {

int place_on(const Path& cycle, Vertex cell) {
  return static_cast<int>(std::ranges::find(cycle, cell) - cycle.begin());
}

/// Closes the cell of `member` if the party can do without it.
bool leave(Board& board, Pull& pull, int member) {
  const Path cell{board.at(member)};
  board.set_access(cell, Access::cut);
  if (pull.regroup()) return true;
  board.set_access(cell, Access::open);
  return false;
}

}  // namespace

Path single_cycle(const Graph& graph, Vertex start) {
  Path cycle;
  Vertex cell = start;
  do {
    const FewVertices around = graph.neighbours(cell);
    if (around.size() != 2) return {};
    const Vertex next = !cycle.empty() && around[0] == cycle.back() ? around[1] : around[0];
    cycle.push_back(std::exchange(cell, next));
  } while (cell != start);
  return cycle;
}

bool keeps_cyclic_order(const Board& board, const Path& cycle) {
  std::vector<int> order;
  for (const Vertex cell : cycle) {
    if (!board.is_vacant(cell)) order.push_back(board.occupant(cell));
  }
  const auto first = std::ranges::find_if(order, [&](int member) { return board.goal(member).has_value(); });
  if (first == order.end()) return true;
  std::ranges::rotate(order, first);
  // Put each member as early on a lap from the first goal as it can be.
  const int length = static_cast<int>(cycle.size());
  const int origin = place_on(cycle, *board.goal(order.front()));
  int next = 0;
  for (const int member : order) {
    const int place =
        board.goal(member) ? (place_on(cycle, *board.goal(member)) - origin + length) % length : next;
    if (place < next) return false;
    next = place + 1;
  }
  return next <= length;
}

// The shortest turn is taken that leaves the party on one side of the member. The member at its
// rear can always make one, by pushing the others ahead.
bool rotate(Board& board, Pull& pull, const Path& cycle) {
  const int length = static_cast<int>(cycle.size());
  std::vector<std::tuple<int, int, int>> turns;
  for (int member = 0; member < board.size(); ++member) {
    if (!board.is_astray(member)) continue;
    const int ahead =
        (place_on(cycle, *board.goal(member)) - place_on(cycle, board.at(member)) + length) % length;
    turns.emplace_back(ahead, member, 1);
    turns.emplace_back(length - ahead, member, length - 1);
  }
  std::ranges::sort(turns);
  const Pull::Mark start = pull.mark();
  for (const auto& [steps, member, stride] : turns) {
    for (int place = place_on(cycle, board.at(member)); board.is_astray(member);) {
      place = (place + stride) % length;
      pull.shift(push_chain(board, {board.at(member)}, cycle[place]));
    }
    if (leave(board, pull, member)) return true;
    pull.go_back(start);
  }
  return false;
}

}  // namespace fleetpact::discof::push
