// The safety guard of a grid, among neighbours. Whatever a planner wants and whatever the radio does,
// a robot that moves only to step() collides with nobody who does the same.
//
// - In each tick a cell has one owner. An occupied cell's is its occupant. A vacant cell's is the first
//   robot next to it, in an order of the four directions that turns with the tick. All the robots next
//   to a cell sense each other, as λ ≥ 2, so they name the same owner without a word.
// - An owner uses the cell or passes it to one robot. An occupant does so only once its own step is secure.
// - A pass holds for one tick. Silence passes nothing.
#pragma once

#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/safety/sighting.hpp"

namespace fleetpact {

class GridGuard {
 public:
  struct Ask {
    Cell cell;
    Ballot ballot;

    static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.ballot); }
  };

  struct Answer {
    Cell cell;
    bool granted = false;

    static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.granted); }
  };

  using Mail = std::variant<Ask, Answer>;

  struct Letter {
    RobotId to{};
    Mail mail;
  };

  /// Without `lockstep` no step is ever secure enough to pass the cell behind it on, because a host can
  /// freeze before its command leaves.
  GridGuard(RobotId self, Epoch epoch, bool lockstep) : self_(self), epoch_(epoch), lockstep_(lockstep) {}

  /// `bodies` must stay valid throughout the tick.
  void open(Tick tick, Cell here, std::span<const Sighting> bodies);
  /// Fixes, once in a tick, where this robot wants to be next; its own cell means to stay. Its body
  /// must be able to move. Nothing is passed on before this.
  void choose(Cell target, Ballot ballot);
  bool chosen() const { return choice_.has_value(); }
  /// Whether the robot has a step, or may yet be granted one.
  bool moving() const { return state_ == State::asking || state_ == State::secure; }

  void receive(RobotId from, Tick sent, const Mail& mail);
  /// What to send in this round.
  std::vector<Letter> speak(Round round);
  /// When to speak again, if an answer is still awaited.
  std::optional<Round> due() const { return state_ == State::asking ? std::optional(due_) : std::nullopt; }

  /// The cell that the robot holds and must now move to.
  std::optional<Cell> step() const;

 private:
  enum class State : std::uint8_t { undecided, staying, asking, secure };

  struct Request {
    RobotId from{};
    Ask ask;
  };

  std::optional<RobotId> owner_of(Cell cell) const;
  std::optional<bool> grants(const Request& request);

  RobotId self_;
  Epoch epoch_;
  bool lockstep_;
  std::optional<Tick> first_tick_;

  Tick tick_;
  Cell here_;
  std::span<const Sighting> bodies_;
  std::optional<Ask> choice_;
  State state_ = State::undecided;
  Round due_;
  std::vector<Request> requests_;
  std::vector<Sighting> passed_;  ///< Which cell went to whom.
};

}  // namespace fleetpact
