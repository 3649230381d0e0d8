// What a robot puts to its arbiter in each tick, and what it gets back.
#pragma once

#include <optional>
#include <vector>

#include "protocol/core/mind.hpp"
#include "protocol/methods/discof/passages.hpp"
#include "protocol/safety/sighting.hpp"

namespace fleetpact::discof {

struct Goal {
  Cell cell;
  bool hold = true;  ///< Whether the robot has to stay there, or only to touch it.

  friend bool operator==(const Goal&, const Goal&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.hold); }
};

/// How far a robot has got with the passages that it was granted.
struct PassageProgress {
  std::int64_t version = 0;  ///< As in Passages, or 0 if it has none.
  std::uint32_t done = 0;
  static auto fields(auto& self, auto&& visit) { return visit(self.version, self.done); }
};

struct Report {
  Cell cell;
  std::optional<Goal> goal;
  bool can_move = true;
  std::uint32_t salt = 0;  ///< The robot's own lot, for breaking ties.
  std::vector<Sighting> bodies;
  std::uint8_t last_step = 0;      ///< As in Sighting.
  bool has_poor_link = false;      ///< Rulings often miss the tick of their report.
  bool omits_bodies = false;       ///< To spare a slow radio.
  bool goes_own_way = false;       ///< Under the hybrid arbiter: it does not follow the centre for now.
  bool may_have_promised = false;  ///< Its place in line for some cell, to its neighbours.
  PassageProgress passages{};
  static auto fields(auto& self, auto&& visit) {
    return visit(self.cell, self.goal, self.can_move, self.salt, self.bodies, self.last_step,
                 self.has_poor_link, self.omits_bodies, self.goes_own_way, self.may_have_promised,
                 self.passages);
  }
};

struct Ruling {
  /// A cell that the robot holds in the tick of its report, and must then move to.
  std::optional<Cell> step{};
  std::optional<Outlook> outlook{};  ///< Empty while it is hopeful.
  /// In place of `step`, on a radio too slow for a ruling within the tick.
  std::optional<Passages> passages{};
  /// Under the hybrid arbiter: a robot near it is not heard, so it had better settle things with its
  /// neighbours.
  bool abstains = false;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.step, self.outlook, self.passages, self.abstains);
  }
};

}  // namespace fleetpact::discof
