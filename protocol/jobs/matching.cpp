#include "protocol/jobs/matching.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fleetpact::jobs {
namespace {

/// Rows and columns count from 1, and there are no more rows than columns. Column 0 is where a search starts.
class Hungarian {
 public:
  Hungarian(std::size_t rows, std::size_t columns)
      : row_price_(rows + 1), column_price_(columns + 1), row_of_(columns + 1) {}

  /// Matches one more row, along the cheapest augmenting path.
  void add(std::size_t row, const auto& cost) {
    constexpr double kEndless = std::numeric_limits<double>::infinity();
    const std::size_t size = row_of_.size();
    std::vector<double> slack(size, kEndless);
    std::vector<std::size_t> before(size);
    std::vector<bool> is_reached(size);
    std::size_t column = 0;
    for (row_of_[0] = row; row_of_[column] != 0;) {
      is_reached[column] = true;
      const std::size_t from = row_of_[column];
      std::size_t next = 0;
      for (std::size_t to = 1; to < size; ++to) {
        if (is_reached[to]) continue;
        const double reduced = cost(from - 1, to - 1) - row_price_[from] - column_price_[to];
        if (reduced < slack[to]) {
          slack[to] = reduced;
          before[to] = column;
        }
        if (next == 0 || slack[to] < slack[next]) next = to;
      }
      const double step = slack[next];
      for (std::size_t at = 0; at < size; ++at) {
        if (is_reached[at]) row_price_[row_of_[at]] += step;
        (is_reached[at] ? column_price_[at] : slack[at]) -= step;
      }
      column = next;
    }
    for (; column != 0; column = before[column]) row_of_[column] = row_of_[before[column]];
  }

  /// 0 for none.
  std::size_t row_of(std::size_t column) const { return row_of_[column]; }

 private:
  std::vector<double> row_price_;
  std::vector<double> column_price_;
  std::vector<std::size_t> row_of_;
};

}  // namespace

std::vector<std::optional<std::size_t>> cheapest_matching(const Costs& costs) {
  std::vector<std::optional<std::size_t>> matching(costs.size());
  if (costs.empty()) return matching;
  const bool is_turned = costs.size() > costs.front().size();
  const std::size_t few = std::min(costs.size(), costs.front().size());
  const std::size_t many = std::max(costs.size(), costs.front().size());
  double largest = 1;
  for (const auto& row : costs) {
    for (const std::optional<double>& cost : row) largest = std::max(largest, std::abs(cost.value_or(0)));
  }
  const double forbidden = 2 * largest * static_cast<double>(few + 1);
  const auto cost = [&](std::size_t one, std::size_t other) {
    return (is_turned ? costs[other][one] : costs[one][other]).value_or(forbidden);
  };
  Hungarian hungarian(few, many);
  for (std::size_t row = 1; row <= few; ++row) hungarian.add(row, cost);
  for (std::size_t other = 0; other < many; ++other) {
    const std::size_t one = hungarian.row_of(other + 1);
    if (one == 0) continue;
    const std::size_t row = is_turned ? other : one - 1;
    const std::size_t column = is_turned ? one - 1 : other;
    if (costs[row][column]) matching[row] = column;
  }
  return matching;
}

}  // namespace fleetpact::jobs
