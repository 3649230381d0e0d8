// What a robot holds and wants, off the grid.
//
// It holds a chain of passages, each with a turn. Of two passages that touch, the one with the earlier turn
// is driven first. A chain grows only at its head, with the latest turn of all, and never into the place
// where another robot's chain ends. So whatever robots hold can be driven to its end, at any speeds.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/graph/graph.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact::discof::plane {

inline constexpr Graph::Index kNoVertex = std::numeric_limits<Graph::Index>::max();
/// A robot this near its goal, in metres, is there.
inline constexpr double kAtGoal = 0.03;

/// A vertex of the graph, or one that a robot adds for itself: its start, its goal or where it had to stop.
struct Spot {
  Point at;
  Graph::Index vertex = kNoVertex;
  std::uint32_t zone = 0;

  static auto fields(auto& self, auto&& visit) { return visit(self.at, self.vertex, self.zone); }
};

/// A place in the passing order. Between two robots with the same, the lesser id goes first.
using Turn = std::int64_t;

/// One straight drive.
struct Passage {
  Spot from;
  Spot to;
  Turn turn = 0;
  bool docks = false;  ///< It has to end just there, even if that leaves no margin to a neighbour.

  Segment line() const { return {from.at, to.at}; }
  double length() const { return distance(from.at, to.at); }
  static auto fields(auto& self, auto&& visit) { return visit(self.from, self.to, self.turn, self.docks); }
};

using Passages = std::vector<Passage>;

double length_of(std::span<const Passage> passages);

/// Passages for one robot to add to its chain. It takes them only if they begin at its head.
struct Advice {
  RobotId robot{};
  Passages passages;

  static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.passages); }
};

/// Where a robot means to go beyond its head, and what keeps it.
struct Forecast {
  std::vector<Point> corners{};
  std::optional<RobotId> waits_for{};
  /// Its place in a queue that ends at a body which cannot move, from 1. Otherwise 0.
  int behind_stall = 0;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.corners, self.waits_for, self.behind_stall);
  }
};

struct Intent {
  RobotId robot{};
  double reach = 0;
  double speed = 1;
  double braking = 0;  ///< The metres that it takes to stop from that speed.
  Spot here{};
  Passages passages{};   ///< The first begins `here`.
  Turn last_turn = 0;    ///< The latest that it has been offered.
  double lookahead = 0;  ///< The metres that it has to hold, so as not to slow down. 0 while it backs off.
  Forecast forecast{};
  std::optional<Point> goal{};
  bool holds_goal = false;
  Tick set_out{};          ///< The earlier, the higher its priority.
  std::int64_t stood = 0;  ///< For so many ticks.
  bool can_move = true;    ///< False also for a body that does not answer.
  bool is_sensed = true;   ///< False for one that is only remembered. It is not sent.

  const Spot& head() const { return passages.empty() ? here : passages.back().to; }
  bool is_goal(const Spot& spot) const { return goal && distance(*goal, spot.at) <= kAtGoal; }
  /// Its chain does not yet reach its goal.
  bool is_under_way() const { return goal && !is_goal(head()); }
  bool is_at_rest() const { return passages.empty() && !is_under_way(); }
  bool outranks(const Intent& other) const;

  /// It has come to `place` on its first passage.
  void move_to(Point place);
  /// Whether `more` begins at its head.
  bool joins(std::span<const Passage> more) const;
  /// Whether one that came by radio can be reckoned with.
  bool is_sound(const Graph& graph) const;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.robot, self.reach, self.speed, self.braking, self.here, self.passages, self.last_turn,
                 self.lookahead, self.forecast, self.goal, self.holds_goal, self.set_out, self.stood,
                 self.can_move);
  }
};

/// Whether passages that came by radio form a chain, with rising turns.
bool is_chain(std::span<const Passage> passages, const Graph& graph);

/// The other robots that a decision takes into account.
using View = std::span<const Intent* const>;

/// Null unless it is in view.
const Intent* find_in(View view, std::optional<RobotId> robot);

/// Hands out turns that are later than all in view, and than all of earlier ticks.
class TurnCounter {
 public:
  /// Within a tick, a robot that has stood for longer gets the earlier ones.
  TurnCounter(Tick now, const Intent& decider, View others);
  Turn next() { return ++last_; }

 private:
  Turn last_;
};

/// Adds a passage to the advice for a robot.
void advise(std::vector<Advice>& advice, RobotId robot, Passage passage, TurnCounter& turns);

}  // namespace fleetpact::discof::plane
