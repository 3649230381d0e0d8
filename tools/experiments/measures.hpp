// What a comparison measures, and how it writes the figures.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/sim/summary.hpp"
#include "tools/experiments/statistics.hpp"

namespace fleetpact {

struct Measure {
  std::string_view name;     ///< Of its plot's file.
  std::string_view heading;  ///< Of its column in a table.
  std::string_view title;    ///< With the unit.
  std::string_view meaning;
  /// Empty for a run that says nothing about it.
  std::optional<double> (*of)(const Summary&);
  bool is_share = false;  ///< Each run gives 0 or 1, and the estimate is in per cent.

  /// Empty if no run says anything about it.
  std::optional<Estimate> over(std::span<const Summary> runs) const;
  /// Such as "1,204 ± 37", "80%" or "-".
  std::string in_words(const std::optional<Estimate>& estimate) const;
};

std::span<const Measure> measures();

}  // namespace fleetpact
