// Replays a plan to see who is in contact when.
#pragma once

#include <span>
#include <vector>

#include "protocol/methods/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

class Audit {
 public:
  /// It measures distances on `board`, at the cost of its budget, and moves nobody there.
  Audit(const GroupProblem& problem, Board& board) : problem_(problem), board_(board) {}

  /// Whether `steps`, made from `cells`, keep the contact that a JointPlan promises.
  bool keeps_contact(Path cells, std::span<const std::vector<Hop>> steps);
  JointPlan plan_of(const History& history);

 private:
  struct Touch {
    bool holds = true;
    std::vector<bool> members;  ///< Who is in contact with the party.
  };

  std::vector<bool> closure_of(int member, const Path& cells);
  /// For the members on `cells`, when `done` of the steps are over.
  Touch touch(const Path& cells, std::span<const std::vector<Hop>> steps, std::size_t done);

  const GroupProblem& problem_;
  Board& board_;
};

Path starts_of(const GroupProblem& problem);
void play(std::span<const Hop> step, Path& cells);

}  // namespace fleetpact::discof::push
