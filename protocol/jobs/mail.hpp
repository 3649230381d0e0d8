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
  std::optional<JobId> job{};  ///< One that it has yet to begin.
  std::int64_t travel = 0;     ///< The ticks that it needs to get there.

  static auto fields(auto& self, auto&& visit) { return visit(self.station, self.job, self.travel); }
};

/// To the neighbours: a robot's place in a queue.
struct Ticket {
  /// With respect to the place's dead end, in the order of precedence.
  enum class Stage : std::uint8_t { leaving, inside, outside };

  std::optional<Point> place{};  ///< Empty once it is in no queue.
  Stage stage = Stage::outside;
  Tick joined{};
  std::int64_t travel = 0;   ///< The ticks that it needs to get there.
  std::int64_t absence = 0;  ///< The ticks for which it may be out of range, in the dead end.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.place, self.stage, self.joined, self.travel, self.absence);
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

using Mail = std::variant<Bid, Offer, Assignment, Ticket>;

}  // namespace fleetpact::jobs
