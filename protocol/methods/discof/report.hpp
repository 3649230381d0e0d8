// What a robot puts to its arbiter in each tick, and what it gets back.
#pragma once

#include <optional>
#include <vector>

#include "protocol/core/mind.hpp"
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
  bool omits_bodies = false;       ///< To spare a slow radio.
  bool goes_own_way = false;       ///< Under the hybrid arbiter: it does not follow the centre for now.
  bool may_have_promised = false;  ///< Its place in line for some cell, to its neighbours.
  PassageProgress passages{};
  static auto fields(auto& self, auto&& visit) {
    return visit(self.cell, self.goal, self.can_move, self.salt, self.bodies, self.last_step,
                 self.omits_bodies, self.goes_own_way, self.may_have_promised, self.passages);
  }
};

/// One step that is granted ahead of time, with its place in the order of passage through that cell.
struct Passage {
  /// The robot that passes before it, and has not yet reported that it has.
  struct Predecessor {
    RobotId robot{};
    Tick since;
    std::uint32_t departures = 1;  ///< From that cell after `since`, up to the one that counts.
    static auto fields(auto& self, auto&& visit) { return visit(self.robot, self.since, self.departures); }
  };
  Cell cell;
  std::optional<Predecessor> after{};
  static auto fields(auto& self, auto&& visit) { return visit(self.cell, self.after); }
};

/// All that a robot has been granted and has not reported done.
struct Passages {
  std::int64_t version = 0;  ///< A greater one voids all before it, and counts its steps from 0 again.
  std::uint32_t first = 0;   ///< The number of the first of `steps`.
  Cell from;
  std::vector<Passage> steps{};
  std::vector<Cell> to_promise{};  ///< Cells beside its way that only others have been granted.
  static auto fields(auto& self, auto&& visit) {
    return visit(self.version, self.first, self.from, self.steps, self.to_promise);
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
