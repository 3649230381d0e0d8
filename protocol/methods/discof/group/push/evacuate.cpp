#include "protocol/methods/discof/group/push/evacuate.hpp"

#include <algorithm>

#include "protocol/methods/discof/group/push/push.hpp"

namespace fleetpact::discof::push {
namespace {

/// The *core* is a part of the party that is in contact over open cells. It only grows: the nearest
/// of the rest comes towards it, through the door if need be, and pulls the others along.
class Evacuation {
 public:
  Evacuation(Board& board, Pull& pull, Vertex door) : board_(board), pull_(pull), door_(door) {}

  /// Moves a member, or enlists one that is in the way. False once it is over.
  bool advance() {
    const std::vector<bool> core = find_core();
    const auto is_stray = [&](int member) { return pull_.in_party(member) && !core[member]; };
    Path targets;
    bool any_stray = false;
    for (int member = 0; member < board_.size(); ++member) {
      if (core[member] && pull_.has_range()) targets.push_back(board_.at(member));
      any_stray = any_stray || (is_stray(member) && board_.access(board_.at(member)) < Access::closed);
    }
    if (!any_stray) return false;
    const bool makes_for_door = targets.empty();
    if (makes_for_door) {
      for (const Vertex exit : board_.exits(door_)) targets.push_back(exit);
    }
    board_.set_reach(Access::closing);
    const Path way = board_.trail(*board_.flood(
        targets, [&](Vertex cell) { return is_stray(board_.occupant(cell)) ? Flow::stop : Flow::pass; }));
    board_.set_reach(Access::open);
    // The door may be far, so one search serves for as long as the way is free.
    std::size_t at = 0;
    for (; makes_for_door && at + 2 < way.size() && board_.is_vacant(way[at + 1]); ++at)
      step(way[at], way[at + 1]);
    return step(way[at], way[at + 1]);
  }

 private:
  /// At first the largest part, and from then on whichever holds the same cell.
  std::vector<bool> find_core() {
    if (anchor_) return pull_.closure_of(board_.occupant(*anchor_));
    std::vector<bool> largest(board_.size());
    std::vector<bool> seen(board_.size());
    for (int member = 0; member < board_.size(); ++member) {
      if (seen[member] || !pull_.in_party(member) || !board_.is_in_reach(board_.at(member))) continue;
      const std::vector<bool> part = pull_.closure_of(member);
      for (int other = 0; other < board_.size(); ++other) seen[other] = seen[other] || part[other];
      if (std::ranges::count(part, true) <= std::ranges::count(largest, true)) continue;
      largest = part;
      anchor_ = board_.at(member);
    }
    return largest;
  }

  bool step(Vertex from, Vertex to) {
    if (!board_.is_vacant(to) && !pull_.in_party(board_.occupant(to))) {
      pull_.enlist(board_.occupant(to));
      return true;
    }
    const Path chain = push_chain(board_, {from}, to);
    if (chain.empty()) {
      for (int member = 0; member < board_.size(); ++member) {
        if (board_.is_in_reach(board_.at(member))) pull_.enlist(member);
      }
      return false;
    }
    board_.set_reach(Access::closing);
    pull_.shift(chain);
    board_.set_reach(Access::open);
    return true;
  }

  Board& board_;
  Pull& pull_;
  Vertex door_;
  std::optional<Vertex> anchor_;
};

}  // namespace

void evacuate(Board& board, Pull& pull, Vertex door, const Path& cells) {
  pull.hold_all(true);
  board.set_reach(Access::closing);
  for (const Vertex cell : cells) {
    if (!board.is_vacant(cell) && !pull.in_party(board.occupant(cell))) pull.approach(cell);
  }
  board.set_reach(Access::open);
  for (Evacuation evacuation(board, pull, door); evacuation.advance();) board.spend(board.size());
  pull.hold_all(false);
}

}  // namespace fleetpact::discof::push
