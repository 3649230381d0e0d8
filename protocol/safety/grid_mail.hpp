// What GridGuards say to each other on Channel::safety.
#pragma once

#include <variant>
#include <vector>

#include "geometry/grid/cell.hpp"
#include "protocol/arbitration/ballot.hpp"

namespace fleetpact::grid_mail {

struct Ask {
  Cell cell;
  Ballot ballot;
  static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.ballot); }
};

/// It holds for the tick in which it was sent, and may come unasked.
struct Answer {
  Cell cell;
  bool granted = false;
  static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.granted); }
};

/// Up to and including that tick, the sender leaves its turn at these cells to the next in line.
struct Promise {
  Tick until;
  std::vector<Cell> cells;
  static auto fields(auto& self, auto&& visit) { return visit(self.until, self.cells); }
};

using Mail = std::variant<Ask, Answer, Promise>;

}  // namespace fleetpact::grid_mail
