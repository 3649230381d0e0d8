// The safety guard of a grid, among neighbours. Whatever a planner wants and whatever the radio does, a robot
// that leaves its motion to a GridGuard collides with nobody who does the same.
//
// - In each tick a cell has at most one owner. An occupied cell's is its occupant. The robots next to a
//   vacant cell stand in a line that they all sense (right_of_way.hpp), and its owner is the first that has
//   not promised to leave it.
// - An owner uses the cell or passes it to one robot. An occupant does so only once its own step is secure.
// - A pass holds for one tick. Silence passes nothing.
// - A promise names its last tick and is never withdrawn, so it is good however late it is heard. A restarted
//   robot assumes that it has made all the promises that it could have.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "geometry/grid/cell.hpp"
#include "protocol/arbitration/ballot.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {

class GridGuard {
 public:
  /// The most ticks that a promise reaches ahead.
  static constexpr std::int64_t kLongestPromise = 8;

  GridGuard(RobotId self, Epoch epoch, const Setting& setting);
  GridGuard(GridGuard&& other) noexcept;
  GridGuard& operator=(GridGuard&& other) noexcept;
  ~GridGuard();

  /// Once in each tick, before anything else.
  void sense(const Senses& senses);
  /// Fixes, once in a tick, where this robot wants to be next; its own cell means to stay. Of two that ask an
  /// owner for one cell together, the greater ballot gets it. No cell is passed on before this, so stay by
  /// choice.
  void choose(Cell target, Ballot ballot = {});
  /// A neighbour is known to want `cell` in this tick. If that is this robot's to pass on, it is offered
  /// unasked, which saves a hop.
  void expect(RobotId neighbour, Cell cell, Ballot ballot);
  /// Promises the neighbours to leave `cell` to them from the next tick on, for so many ticks. That is worth
  /// something on a radio too slow for an answer within a tick. Meanwhile the robot gets the cell only if its
  /// owner passes it.
  void promise(Cell cell, std::int64_t ticks);
  /// It reads Channel::safety, and passes over the rest.
  void receive(Round round, std::span<const Packet> inbox);
  /// Last in each call of the mind: asks, answers, and commands the step once that is the robot's.
  void speak(Round round, Effects& effects);

  /// Whether the robot could step to `cell` now without asking.
  bool owns(Cell cell) const;
  /// Whether it has promised to leave `cell` to others in this tick.
  bool has_promised(Cell cell) const;
  /// Whether any promise of its own may stand, or of a former life.
  bool may_have_promised() const;
  bool has_chosen() const;
  /// Whether the robot has a step, or may yet be granted one.
  bool is_moving() const;
  /// Whether it still lacks the answer of its target's owner.
  bool is_waiting() const;

  /// For Method::kind_of, of a message on Channel::safety.
  static std::string kind_of(const Message& message);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace fleetpact
