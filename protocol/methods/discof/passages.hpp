// Steps that the central arbiter grants ahead of time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/grid/cell.hpp"
#include "protocol/core/ids.hpp"
#include "protocol/core/wire.hpp"

namespace fleetpact::discof {

/// Bounds a grant's reach, and a ruling's size.
inline constexpr std::int64_t kMostPassages = 64;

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
};

/// All that a robot has been granted and has not reported done.
struct Passages {
  std::int64_t version = 0;  ///< A greater one voids all before it, and counts its steps from 0 again.
  std::uint32_t first = 0;   ///< The number of the first of `steps`.
  Cell from;
  std::vector<Passage> steps{};
  std::vector<Cell> to_promise{};  ///< Cells beside its way that only others have been granted, sorted.
};

}  // namespace fleetpact::discof

/// The arbiter sends one to every robot in every tick, so a step takes one byte: two bits for its direction,
/// and four for the cells beside it that are to be promised.
template <>
struct fleetpact::wire::Codec<fleetpact::discof::Passages> {
  static void write(Writer& out, const discof::Passages& passages);
  static void read(Reader& in, discof::Passages& passages);
};
