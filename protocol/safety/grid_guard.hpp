// The safety guard of a grid, among neighbours. Whatever a planner wants and whatever the radio does,
// a robot that moves only to step() collides with nobody who does the same.
//
// - In each tick a cell has one owner. An occupied cell's is its occupant. A vacant cell's is the first
//   robot next to it, in an order of the four directions that turns with the tick. All the robots next
//   to a cell sense each other, as λ ≥ 2, so they name the same owner without a word.
// - An owner uses the cell or passes it to one robot. An occupant does so only once its own step is secure.
// - A pass holds for one tick. Silence passes nothing.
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
  /// It reads Channel::safety, and passes over the rest.
  void receive(std::span<const Packet> inbox);
  /// Last in each call of the mind: asks, answers, and commands the step once that is the robot's.
  void speak(Round round, Effects& effects);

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
