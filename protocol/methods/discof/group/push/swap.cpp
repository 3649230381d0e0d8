#include "protocol/methods/discof/group/push/swap.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include "protocol/methods/discof/group/push/push.hpp"

namespace fleetpact::discof::push {
namespace {

class Swap {
 public:
  Swap(Board& board, Pull& pull, int first, int second)
      : board_(board), pull_(pull), first_(first), second_(second) {}

  bool run(std::span<const Vertex> way) {
    const Pull::Mark start = pull_.mark();
    if ((way.size() > 2 && !push({way[0]}, way[1], {way[2]})) || !reach_clear_junction()) {
      pull_.go_back(start);
      return false;
    }
    pull_.tighten(board_.occupant(junction_), board_.occupant(partner_cell()));
    const std::size_t prepared = board_.history().size();
    exchange();
    play_backwards(start.steps, prepared);
    pull_.restore_party(start);
    return true;
  }

 private:
  int other(int member) const { return member == first_ ? second_ : first_; }
  /// Where the one of the pair stands that is not on the junction.
  Vertex partner_cell() const { return board_.at(other(board_.occupant(junction_))); }

  /// From the nearer of the pair to the nearest junction but `skipped`.
  Path way_to_junction(int skipped) {
    const std::array pair{board_.at(first_), board_.at(second_)};
    const std::optional<Vertex> junction = board_.flood(pair, [&](Vertex cell) {
      return board_.exits(cell).size() >= 3 && skipped-- == 0 ? Flow::stop : Flow::pass;
    });
    if (!junction) return {};
    Path way = board_.trail(*junction);
    std::ranges::reverse(way);
    return way;
  }

  bool push(const Path& behind, Vertex cell, const Path& walls = {}) {
    const Path chain = push_chain(board_, behind, cell, walls);
    if (!chain.empty()) pull_.shift(chain);
    return !chain.empty();
  }

  /// The pair advances, so that the one on `front` enters `cell`.
  bool advance(Vertex front, Vertex cell) {
    return push({board_.at(other(board_.occupant(front))), front}, cell);
  }

  bool multipush(const Path& way) {
    for (std::size_t at = 1; at < way.size(); ++at) {
      if (!advance(way[at - 1], way[at])) return false;
    }
    return true;
  }

  /// Tries `attempt` on each ordered pair of the junction's other neighbours, the vacant ones first.
  bool with_any_sides(const std::function<bool(Vertex, Vertex)>& attempt) {
    Path sides;
    for (const Vertex side : board_.exits(junction_)) {
      if (side != partner_cell()) sides.insert(board_.is_vacant(side) ? sides.begin() : sides.end(), side);
    }
    const Pull::Mark before = pull_.mark();
    for (const Vertex one : sides) {
      for (const Vertex another : sides) {
        if (one == another) continue;
        if (attempt(one, another)) return true;
        pull_.go_back(before);
      }
    }
    return false;
  }

  bool clear_in_place() {
    return with_any_sides([&](Vertex one, Vertex another) {
      sides_ = {one, another};
      return push({}, one, {junction_, partner_cell()}) &&
             push({}, another, {junction_, partner_cell(), one});
    });
  }

  /// When the vacant cells ahead all lie beyond one side, the pair backs off to let the member on
  /// another side cross to it.
  bool let_cross(Vertex to, Vertex from) {
    if (board_.is_vacant(from)) return false;
    const Vertex back = partner_cell();
    const int partner = board_.occupant(back);
    return push({from, junction_}, back, {to}) && push({board_.at(partner), back, junction_}, to, {from});
  }

  /// Vacates two neighbours of the junction, by the four cases of Push and Rotate.
  bool clear() {
    return clear_in_place() || with_any_sides([&](Vertex side, Vertex) {
             return advance(junction_, side) && clear_in_place();
           }) ||
           with_any_sides(
               [&](Vertex one, Vertex another) { return let_cross(one, another) && clear_in_place(); });
  }

  bool reach_clear_junction() {
    const Pull::Mark before = pull_.mark();
    for (int tried = 0;; ++tried) {
      const Path way = way_to_junction(tried);
      if (way.empty()) return false;
      junction_ = way.back();
      if (multipush(way) && clear()) return true;
      pull_.go_back(before);
    }
  }

  /// One of the pair is on the junction after every step, which keeps the party in contact.
  void exchange() {
    const Vertex back = partner_cell();
    for (const Vertex side : {sides_[0], sides_[1], back}) {
      const int front = board_.occupant(junction_);
      board_.move(front, side);
      board_.move(other(front), junction_);
      board_.end_step();
    }
  }

  void play_backwards(std::size_t begin, std::size_t end) {
    for (std::size_t at = end; at > begin; --at) {
      const std::vector<Hop> step = board_.history()[at - 1];
      for (const Hop& hop : std::views::reverse(step)) board_.move(board_.occupant(hop.to), hop.from);
      board_.end_step();
    }
  }

  Board& board_;
  Pull& pull_;
  int first_;
  int second_;
  Vertex junction_;
  std::array<Vertex, 2> sides_;
};

}  // namespace

bool swap(Board& board, Pull& pull, std::span<const Vertex> way) {
  const int first = board.occupant(way.front());
  const int second = board.occupant(way.back());
  pull.enlist(first);
  pull.enlist(second);
  const Access reach = board.set_reach(Access::closed);
  const bool swapped = Swap(board, pull, first, second).run(way);
  board.set_reach(reach);
  return swapped;
}

}  // namespace fleetpact::discof::push
