// What is said on Channel::jobs. Each message stands alone and is repeated, so any may be lost.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "protocol/core/work.hpp"

namespace fleetpact::jobs {

/// To the neighbours: where a robot is bound, and why.
struct Bid {
  std::optional<StationId> station{};
  std::optional<JobId> job{};    ///< One that it has yet to begin.
  std::int64_t travel = 0;       ///< The ticks that it needs to get there.
  std::optional<Tick> ticket{};  ///< When it joined the station's queue.
  bool is_there = false;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.station, self.job, self.travel, self.ticket, self.is_there);
  }
};

/// To the central arbiter: a robot is free for a job.
struct Offer {
  Point position{};
  double pace = 1;              ///< As Site::pace.
  std::optional<JobId> job{};   ///< The one that it is going for.
  std::vector<JobId> failed{};  ///< Those that it has lately been unable to start.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.position, self.pace, self.job, self.failed);
  }
};

/// The answer to an Offer.
struct Assignment {
  std::optional<JobId> job{};

  static auto fields(auto& self, auto&& visit) { return visit(self.job); }
};

using Mail = std::variant<Bid, Offer, Assignment>;

}  // namespace fleetpact::jobs
