// What GridGuards say to each other on Channel::safety.
#pragma once

#include <variant>

#include "geometry/grid/cell.hpp"
#include "protocol/arbitration/ballot.hpp"

namespace fleetpact::grid_mail {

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

}  // namespace fleetpact::grid_mail
