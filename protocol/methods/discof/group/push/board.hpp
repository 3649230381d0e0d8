// Where the members stand while Push and Pull plans, how they got there, and the searches around them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "protocol/methods/discof/group/push_and_pull.hpp"

namespace fleetpact::discof::push {

using Path = std::vector<Vertex>;
inline constexpr int kNobody = -1;

struct Hop {
  int member = 0;
  Vertex from;
  Vertex to;
};
/// Steps. The hops of each are in an order in which every one enters a vacant cell.
using History = std::vector<std::vector<Hop>>;

/// Thrown when one of the PushLimits is passed, or the members cannot all be placed.
struct GiveUp {};

/// A cell is closed once it holds what it will hold at the end. The open cells are always connected,
/// and hold every member that has yet to be placed.
enum class Access : std::uint8_t {
  open,
  closing,
  closed,
  cut  ///< Closed even to Swap: where a single cycle was cut open.
};

/// What a flood does at a cell.
enum class Flow : std::uint8_t { pass, skip, stop };

class Board {
 public:
  Board(const GroupProblem& problem, const PushLimits& limits);

  const Graph& graph() const { return problem_.graph; }
  int size() const { return static_cast<int>(cells_.size()); }
  const Path& cells() const { return cells_; }
  Vertex at(int member) const { return cells_[member]; }
  const std::optional<Vertex>& goal(int member) const { return problem_.members[member].goal; }
  /// Has a goal, and is not on it.
  bool is_astray(int member) const { return goal(member) && goal(member) != at(member); }
  /// The most urgent member that is astray, or kNobody.
  int first_astray() const;
  int occupant(Vertex cell) const { return squares_[graph().index(cell)].occupant; }
  bool is_vacant(Vertex cell) const { return occupant(cell) == kNobody; }
  /// The member whose goal this is, or kNobody.
  int owner(Vertex cell) const { return squares_[graph().index(cell)].owner; }

  Access access(Vertex cell) const { return squares_[graph().index(cell)].access; }
  void set_access(std::span<const Vertex> cells, Access access);
  /// Lets searches and moves use cells up to this level. Returns the level before.
  Access set_reach(Access reach) { return std::exchange(reach_, reach); }
  bool is_in_reach(Vertex cell) const { return access(cell) <= reach_; }
  /// The neighbours that are in reach.
  FewVertices exits(Vertex cell) const;

  /// Adds a move into a vacant cell to the step being made.
  void move(int member, Vertex to);
  void end_step();
  const History& history() const { return history_; }
  /// Forgets all but the first `steps` steps.
  void take_back(std::size_t steps);

  void spend(std::uint64_t work);
  void set_budget(std::uint64_t work) { left_.budget = work; }

  /// Breadth first over the cells in reach. Returns the cell at which `visit` said to stop.
  std::optional<Vertex> flood(std::span<const Vertex> sources, const std::function<Flow(Vertex)>& visit);
  /// How far the last flood went to a cell that it visited.
  int depth(Vertex cell) const { return squares_[graph().index(cell)].cost; }
  /// From a cell that the last search visited back to its source.
  Path trail(Vertex cell) const;
  /// A cheapest path, with both ends, or none if it costs more than `limit`. A step costs 1 and the
  /// toll of the cell that it enters. The ends need not be in reach.
  Path route(Vertex from, Vertex to, int limit, const std::function<int(Vertex)>& toll = {});

  /// The length of a shortest path, unless it is over `limit`.
  std::optional<int> steps_between(Vertex from, Vertex to, int limit) {
    return graph().least_steps(from, to) > limit ? std::nullopt : measure(from, to, limit);
  }

 private:
  struct Square {
    int occupant = kNobody;
    int owner = kNobody;
    std::uint32_t search = 0;  ///< The last one to visit.
    int cost = 0;
    Vertex came_from;  ///< Itself, for a source.
    Access access = Access::open;
  };
  struct Lead {
    int estimate = 0;
    int cost = 0;
    Vertex cell;
  };

  Square& square(Vertex cell) { return squares_[graph().index(cell)]; }
  void visit_from(Vertex cell, Vertex came_from, int cost);
  void put(int member, Vertex cell);
  std::optional<int> measure(Vertex from, Vertex to, int limit);

  const GroupProblem& problem_;
  PushLimits left_;
  Path cells_;
  std::vector<Square> squares_;
  Access reach_ = Access::open;
  History history_;
  std::vector<Hop> step_;
  std::uint32_t search_ = 0;
  std::vector<Vertex> queue_;
  std::vector<Lead> leads_;
};

}  // namespace fleetpact::discof::push
