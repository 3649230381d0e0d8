#include "geometry/plane/critical_section.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <limits>

namespace fleetpact {
namespace {

using Span = CriticalSection::Span;

constexpr Span kNoSpan{std::numeric_limits<Stretch>::max(), 0};

void widen(Span& span, Span by) { span = {std::min(span.first, by.first), std::max(span.last, by.last)}; }

/// Stretches of the second path, in a row, that overlap one of the first.
struct Run {
  Stretch row = 0;
  Span columns;
};

std::vector<Run> runs_of(const std::vector<std::pair<Stretch, Stretch>>& cells) {
  std::vector<Run> runs;
  for (const auto& [row, column] : cells) {
    if (!runs.empty() && runs.back().row == row && runs.back().columns.last + 1 == column) {
      runs.back().columns.last = column;
    } else {
      runs.push_back({row, {column, column}});
    }
  }
  return runs;
}

/// Runs that touch, if only at a corner, are in one region. The regions are in the order of their first runs.
std::vector<std::vector<Run>> regions_of(const std::vector<Run>& runs) {
  boost::disjoint_sets_with_storage<> touching(runs.size());
  for (std::size_t run = 0; run < runs.size(); ++run) {
    for (std::size_t before = run; before-- > 0 && runs[before].row + 1 >= runs[run].row;) {
      const Span a = runs[before].columns;
      const Span b = runs[run].columns;
      if (a.first <= b.last + 1 && b.first <= a.last + 1) touching.union_set(before, run);
    }
  }
  std::vector<std::vector<Run>> regions;
  std::vector<std::optional<std::size_t>> numbers(runs.size());
  for (std::size_t run = 0; run < runs.size(); ++run) {
    std::optional<std::size_t>& number = numbers[touching.find_set(run)];
    if (!number) {
      number = regions.size();
      regions.emplace_back();
    }
    regions[*number].push_back(runs[run]);
  }
  return regions;
}

CriticalSection section_of(const std::vector<Run>& runs) {
  Span columns = kNoSpan;
  for (const Run& run : runs) widen(columns, run.columns);
  CriticalSection section;
  auto& [a, b] = section.sides;
  a = {runs.front().row, std::vector(runs.back().row - runs.front().row + 1, kNoSpan)};
  b = {columns.first, std::vector(columns.last - columns.first + 1, kNoSpan)};
  for (const Run& run : runs) {
    widen(a.overlaps[run.row - a.first], run.columns);
    for (Stretch column = run.columns.first; column <= run.columns.last; ++column) {
      widen(b.overlaps[column - b.first], {run.row, run.row});
    }
  }
  return section;
}

}  // namespace

std::vector<CriticalSection> critical_sections(const Envelope& a, const Envelope& b, double clearance) {
  return critical_sections(a.overlaps(b, clearance));
}

std::vector<CriticalSection> critical_sections(const std::vector<std::pair<Stretch, Stretch>>& overlaps) {
  std::vector<CriticalSection> sections;
  for (const std::vector<Run>& region : regions_of(runs_of(overlaps))) sections.push_back(section_of(region));
  return sections;
}

}  // namespace fleetpact
