// Where two paths interfere (Pecora et al., definition 5).
//
// Plot one body's progress against the other's, and mark where the two would overlap. Each connected
// region of that diagram is a critical section: however they drive, one of them passes it first.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/plane/envelope.hpp"

namespace fleetpact {

struct CriticalSection {
  /// Some stretches in a row, with both ends.
  struct Span {
    Stretch first = 0;
    Stretch last = 0;
  };

  /// The section as one of the two paths has it.
  struct Side {
    Stretch first = 0;
    /// For each stretch from `first` on: between which of the other path's it overlaps any.
    std::vector<Span> overlaps;

    Stretch last() const { return first + static_cast<Stretch>(overlaps.size()) - 1; }

    /// Equations 3 and 5: the first stretch from `from` on, and before `end`, that overlaps anything
    /// which the other body has still to sweep in this section, when it has come to `other`.
    std::optional<Stretch> first_blocked(Stretch from, Stretch other, Stretch end) const {
      end = std::min(end, last() + 1);
      for (Stretch stretch = std::max(from, first); stretch < end; ++stretch) {
        if (overlaps[stretch - first].last >= other) return stretch;
      }
      return std::nullopt;
    }
  };

  std::array<Side, 2> sides;
};

/// Wherever the gap between the two is less than `clearance`, in the order of `a`, which is side 0.
std::vector<CriticalSection> critical_sections(const Envelope& a, const Envelope& b, double clearance);
/// The same, of what a caller has kept of Envelope::overlaps.
std::vector<CriticalSection> critical_sections(const std::vector<std::pair<Stretch, Stretch>>& overlaps);

}  // namespace fleetpact
