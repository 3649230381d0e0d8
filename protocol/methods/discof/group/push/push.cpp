#include "protocol/methods/discof/group/push/push.hpp"

#include <algorithm>

namespace fleetpact::discof::push {
namespace {

// Both in moves. A member that is pushed along the way has to be pushed again, and in a corridor
// perhaps swapped; one that is pushed off its goal has to be brought back.
constexpr int kCostOfStayingInTheWay = 8;
constexpr int kCostOfLeavingGoal = 6;

}  // namespace

Path push_chain(Board& board, const Path& behind, Vertex cell, const Path& walls,
                std::span<const Vertex> way) {
  // No chain is longer than the group.
  way = way.first(std::min<std::size_t>(way.size(), board.size() + 1));
  Path best;
  int least = 0;
  board.flood({&cell, 1}, [&](Vertex end) {
    if (std::ranges::count(behind, end) + std::ranges::count(walls, end) > 0) return Flow::skip;
    if (!board.is_vacant(end)) return Flow::pass;
    Path chain = board.trail(end);
    if (!best.empty() && std::ssize(chain) >= least) return Flow::stop;
    int cost = std::ranges::count(way, end) > 0 ? kCostOfStayingInTheWay : 0;
    for (const Vertex link : chain) {
      cost += link != end && board.owner(link) == board.occupant(link) ? 1 + kCostOfLeavingGoal : 1;
    }
    if (best.empty() || cost < least) {
      best = std::move(chain);
      least = cost;
    }
    return Flow::skip;
  });
  if (best.empty()) return {};
  best.insert(best.end(), behind.rbegin(), behind.rend());
  std::ranges::reverse(best);
  return best;
}

}  // namespace fleetpact::discof::push
