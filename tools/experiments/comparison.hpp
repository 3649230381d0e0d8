// The results of a sweep, arranged as tables and plots.
#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "tools/experiments/measures.hpp"
#include "tools/experiments/plot.hpp"
#include "tools/experiments/sweep.hpp"

namespace fleetpact {

/// Rows of equal length, the headings first.
using Table = std::vector<std::vector<std::string>>;

struct Comparison {
  const Sweep& sweep;
  std::span<const Summary> summaries;  ///< By run.

  std::span<const Summary> runs_of(std::size_t combination) const {
    return summaries.subspan(combination * sweep.seeds(), sweep.seeds());
  }
  /// A row for each combination: its values, the measures that any run has, and how runs failed.
  Table table() const;
  /// The longest axis of numbers goes along x. Of the others, the first of words, or else the first,
  /// makes the series, and the rest make panels.
  Plot plot(const Measure& measure) const;
  /// For the runs that lasted their duration and reached goals. Empty if there are none.
  Plot throughput_over_time() const;
  /// A row for each run. docs/experiments.md promises its columns.
  void write_csv(std::ostream& out) const;
};

/// In aligned columns, for a terminal.
std::string to_text(const Table& table);

}  // namespace fleetpact
