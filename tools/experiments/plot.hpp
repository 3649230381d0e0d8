// Means with their confidence intervals, drawn as SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/experiments/statistics.hpp"

namespace fleetpact {

/// Panels side by side, on the same scales.
struct Plot {
  /// An estimate, or a gap, for each of `x_values`.
  using Curve = std::vector<std::optional<Estimate>>;
  struct Panel {
    std::string title;
    std::vector<Curve> curves;  ///< One for each of `series`.
  };

  std::string title;
  std::string x_title;
  /// If all are numbers, they are drawn to scale and joined by lines.
  std::vector<std::string> x_values;
  std::vector<std::string> series;  ///< A single one needs no name.
  std::vector<Panel> panels;

  bool is_empty() const;
};

/// The numbers that `texts` spell, or nothing if one does not.
std::optional<std::vector<double>> as_numbers(const std::vector<std::string>& texts);

/// One element, which serves as a file of its own and inside a page.
std::string to_svg(const Plot& plot);

}  // namespace fleetpact
