#include "protocol/methods/discof/group/push/priorities.hpp"

#include <algorithm>

#include "geometry/graph/steps_to.hpp"

namespace fleetpact::discof::push {
namespace {

/// A round takes as long as the way of its member, which is no shorter than that of the party.
Vertex nearest_goal(Board& board) {
  Path astray;
  for (int member = 0; member < board.size(); ++member) {
    if (board.is_astray(member)) astray.push_back(board.at(member));
  }
  Vertex nearest;
  int least = kUnreachable;
  board.flood(astray, [&](Vertex cell) {
    const int owner = board.owner(cell);
    if (owner != kNobody && board.is_astray(owner)) {
      const int steps = std::max(board.depth(cell), board.graph().least_steps(board.at(owner), cell));
      if (steps < least) nearest = cell;
      least = std::min(least, steps);
    }
    return board.depth(cell) < least ? Flow::pass : Flow::stop;
  });
  return nearest;
}

}  // namespace

// The sides of the cell are flooded ever further, so the largest is never explored in full.
std::vector<Path> parts_behind(Board& board, Vertex cell) {
  const FewVertices exits = board.exits(cell);
  Path sides(exits.begin(), exits.end());
  std::vector<Path> parts;
  for (std::size_t limit = 16; sides.size() > 1; limit *= 4) {
    for (const Vertex side : Path(sides)) {
      Path part;
      bool merged = false;
      const bool goes_on = board
                               .flood({&side, 1},
                                      [&](Vertex next) {
                                        if (next == cell) return Flow::skip;
                                        part.push_back(next);
                                        merged = next != side && std::ranges::count(sides, next) > 0;
                                        return merged || part.size() > limit ? Flow::stop : Flow::pass;
                                      })
                               .has_value();
      if (merged || !goes_on) std::erase(sides, side);
      if (!goes_on) parts.push_back(std::move(part));
    }
  }
  if (sides.empty() && !parts.empty()) parts.erase(std::ranges::max_element(parts, {}, &Path::size));
  return parts;
}

Path pocket_behind(Board& board, Vertex cell) {
  Path pocket;
  for (const Path& part : parts_behind(board, cell)) pocket.insert(pocket.end(), part.begin(), part.end());
  return pocket;
}

Vertex next_goal(Board& board, const Pull& pull) {
  Vertex goal = pull.has_range() ? nearest_goal(board) : *board.goal(board.first_astray());
  // The way to every other goal in the pocket avoids the deepest.
  for (const Vertex cell : pocket_behind(board, goal)) {
    if (board.owner(cell) != kNobody) goal = cell;
  }
  return goal;
}

}  // namespace fleetpact::discof::push
