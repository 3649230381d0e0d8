#pragma once

#include <compare>
#include <cstdint>

#include "protocol/core/ids.hpp"

namespace fleetpact {

/// What a proposal is made under. Of two rivals the greater wins everywhere, so one always gets through.
struct Ballot {
  std::int64_t priority = 0;
  RobotId proposer{};

  friend constexpr auto operator<=>(const Ballot&, const Ballot&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.priority, self.proposer); }
};

}  // namespace fleetpact
