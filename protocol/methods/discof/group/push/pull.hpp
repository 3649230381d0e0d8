// Pull (algorithm 3): every step of a plan is made here, and brings along whoever would lose contact.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/discof/group/push/board.hpp"

namespace fleetpact::discof::push {

/// The *party* is all members that are astray, and those that relay for them. It is in contact over
/// the cells in reach. A member joins it by being moved, and is left behind once nobody needs it.
/// Without a range everybody is in the party, and nobody is pulled.
class Pull {
 public:
  /// A moment to go back to.
  struct Mark {
    std::size_t steps = 0;
    std::vector<bool> party;
  };

  Pull(Board& board, std::optional<int> range) : board_(board), range_(range), party_(board.size(), true) {}

  bool has_range() const { return range_.has_value(); }
  bool in_party(int member) const { return member != kNobody && party_[member]; }
  /// Adds a member that stands in range of the party.
  void enlist(int member) { party_[member] = true; }
  /// While this is on, nobody is left behind.
  void hold_all(bool hold) { hold_all_ = hold; }

  /// One step. The members on `chain` each advance by a cell; only its last cell is vacant. Nobody is
  /// pulled onto a cell next to one of them, as λ ≥ 2.
  void shift(std::span<const Vertex> chain);
  /// One step, after which `member` can do without its neighbour `partner` as a relay.
  void tighten(int member, int partner);
  /// Brings one of the party next to the member on `cell`, and enlists that. Returns where the first stands.
  std::optional<Vertex> approach(Vertex cell);

  /// Forms the party. Members that are astray and out of its range are fetched.
  void gather();
  /// Which of the party are in contact with `member`.
  std::vector<bool> closure_of(int member);
  /// Whether those astray are in contact, now that cells were closed. If so the rest are left behind.
  bool regroup();

  Mark mark() const { return {board_.history().size(), party_}; }
  void go_back(const Mark& mark);
  /// For when the board has been played back to the cells of `mark`.
  void restore_party(const Mark& mark) { party_ = mark.party; }

 private:
  /// The paper's set U as it grows.
  struct Closure {
    std::vector<int> members;
    std::size_t expanded = 0;
    std::vector<int> outside;
    /// Pairs of a member that was outside and one inside, which are λ + 1 apart.
    std::vector<std::pair<int, int>> stretched;
  };

  Closure start_closure(std::vector<int> seeds, int ignored = kNobody) const;
  void expand(Closure& closure);
  bool pull_one(Closure& closure);
  void pull(std::vector<int> seeds, int ignored);
  bool is_needed(int member) const { return hold_all_ || board_.is_astray(member); }

  Board& board_;
  std::optional<int> range_;
  std::vector<bool> party_;
  bool hold_all_ = false;
};

}  // namespace fleetpact::discof::push
