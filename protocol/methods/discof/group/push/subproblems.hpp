// Subproblems, and the assignment of members to them (algorithm 2): who can change places with whom.
// No move alters an assignment (corollary 1), and with two vacant cells a problem is solvable just when
// start and goal agree on it (Kornhauser, Miller and Spirakis, 1984).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

struct Assignment {
  /// A subproblem, or else the corridor to which the member is confined.
  int place = 0;
  /// For a confined member, how many others are on one side of it, for ever.
  std::optional<int> rank;

  friend bool operator==(const Assignment&, const Assignment&) = default;
};

/// Covers the cells that are in reach when it is made, which must not form a single cycle. A *hub* is a
/// junction, or a part of the graph in which every edge lies on a cycle. With m vacant cells, hubs that
/// are at most m − 2 steps apart form one subproblem.
class Subproblems {
 public:
  /// `start` is any one of those cells.
  Subproblems(Board& board, Vertex start);

  int vacant_cells() const { return vacant_; }
  /// Whether the members could fill a cycle, and so gain by turning it all at once.
  bool can_fill_cycle() const;

  /// For the member on `cell`, when the members stand on `occupied`.
  Assignment assignment(Vertex cell, std::span<const Vertex> occupied) const;
  /// Whether the members without goals can end so that all the others keep their assignments on their
  /// goals. Closed cells count as they stand, and of the closing ones just `parked` end occupied.
  bool can_finish(std::span<const Vertex> parked = {}) const;

 private:
  static constexpr int kNone = -1;

  /// Vertices are numbered in depth-first order, so that a subtree is a range of them.
  struct Numbered {
    Vertex cell;
    int parent = kNone;
    int size = 1;        ///< Of its subtree.
    int head = 0;        ///< The first vertex that it reaches without crossing a bridge.
    int subproblem = 0;  ///< For a hub.
    int degree = 0;
  };
  /// A bridge, and the corridor that it leads along.
  struct Plank {
    int lower = 0;  ///< The end of the bridge that is the child.
    bool down = false;
    int length = 0;
    int end = 0;
  };
  /// How many vacant cells a subtree may hold.
  struct Bounds {
    int least = 0;
    int most = 0;
  };

  int vertex(Vertex cell) const { return numbers_[board_.graph().index(cell)]; }
  void search_from(Vertex root);
  void merge_hubs();
  bool is_on_cycle(int number) const;
  bool is_hub(int number) const;
  Plank follow(int from, int to) const;
  std::vector<Plank> planks(int number) const;
  int cells_beyond(const Plank& plank) const;
  int corridor_of(const Plank& plank) const;
  bool leads_to(const Plank& plank, int subproblem) const;
  void require_vacant_beyond(const Plank& plank, Bounds bounds);
  bool require(Assignment wanted, int goal);

  Board& board_;
  std::vector<int> numbers_;
  std::vector<Numbered> vertices_;
  int members_ = 0;
  int vacant_ = 0;
  std::vector<Bounds> bounds_;
  bool goals_in_reach_ = true;
};

}  // namespace fleetpact::discof::push
