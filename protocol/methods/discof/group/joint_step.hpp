// One step of a whole group, by priority inheritance with backtracking (PIBT) and the rule for swaps
// in corridors: Okumura, "Improving LaCAM for Scalable Eventually Optimal Multi-Agent Pathfinding", 2023.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/group/joint_space.hpp"

namespace fleetpact::discof {

/// A member's place in the order in which the group chooses its cells.
struct Turn {
  int member = 0;
  /// The member, earlier in the order, that it must keep up with for the group to hold together.
  int follows = kNoMember;
};

/// Whether `member` would close a cycle, or swap, by stepping from `now` to `to`. `next` is where the
/// members go; those that have not chosen are off the map.
bool closes_cycle(const Positions& now, const Positions& next, int member, Vertex to);

class JointStep {
 public:
  JointStep(JointSpace& space, const Positions& now, std::span<const Turn> turns, Random& random);

  /// The next positions, in which the first members in turn take the `fixed` cells and the members
  /// without a turn stay. Nothing if none were found. Contact is aimed for, but must be checked.
  std::optional<Positions> choose(std::span<const Vertex> fixed);
  /// Whether the fixed cells were refused for rotating a cycle, which the world would allow.
  bool refused_rotation() const { return refused_rotation_; }

 private:
  bool decided(int member) const;
  bool inherit(int member, int pusher);
  FewVertices ranked_cells(int member, int pusher);
  bool keeps_up(int member, Vertex cell);
  int swap_partner(int member, Vertex wanted) const;
  FewVertices ways_on(Vertex from, Vertex cell) const;
  bool swap_required(int pusher, int pushed, Vertex behind, Vertex ahead) const;
  bool swap_possible(Vertex behind, Vertex ahead) const;

  JointSpace& space_;
  const Positions& now_;
  std::span<const Turn> turns_;
  Random& random_;
  Positions next_;
  std::vector<int> follows_;
  bool refused_rotation_ = false;
};

}  // namespace fleetpact::discof
