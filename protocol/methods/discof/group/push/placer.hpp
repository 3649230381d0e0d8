// Algorithm 1: brings the members to their goals one at a time.
#pragma once

#include "protocol/methods/discof/group/push/pull.hpp"
#include "protocol/methods/discof/group/push/subproblems.hpp"

namespace fleetpact::discof::push {

/// Each round closes a cell with a member on it, together with the pocket behind. A closed cell is
/// disturbed only by Swap, which restores it, so there are no more rounds than members.
class Placer {
 public:
  Placer(Board& board, Pull& pull) : board_(board), pull_(pull) {}

  /// Brings every member to its goal, or throws GiveUp.
  void run();

 private:
  const Subproblems& subproblems();
  void fill(Vertex goal);
  Path way_for(int member, Vertex cell);
  void walk(std::span<const Vertex> way);
  bool close_as_it_stands(Vertex cell, const Path& pocket);
  int quota_of(const Path& part, const Subproblems& outlook) const;
  std::optional<Vertex> parking_behind(Vertex goal, const Path& pocket);
  void settle(Vertex cell, const Path& pocket);
  int member_to_park_on(Vertex cell);
  void enter(int member, Vertex cell);
  bool holds_aimless(Vertex cell) const;
  int unplaced_aimless() const;

  Board& board_;
  Pull& pull_;
  std::optional<Subproblems> subproblems_;
};

}  // namespace fleetpact::discof::push
