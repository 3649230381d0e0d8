#include "protocol/jobs/matching.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <set>

#include "geometry/hash.hpp"

namespace fleetpact::jobs {
namespace {

/// The rows left out, and then the total cost.
using Score = std::pair<int, double>;

Score best_by_trying_all(const Costs& costs, std::size_t row, unsigned used) {
  if (row == costs.size()) return {};
  Score best = best_by_trying_all(costs, row + 1, used);
  ++best.first;
  for (std::size_t column = 0; column < costs[row].size(); ++column) {
    if (!costs[row][column] || (used & (1U << column)) != 0) continue;
    Score rest = best_by_trying_all(costs, row + 1, used | (1U << column));
    rest.second += costs[row][column].value_or(0);
    best = std::min(best, rest);
  }
  return best;
}

TEST_CASE("the matching is as large and as cheap as the best of all matchings") {
  Random random(5);
  for (int trial = 0; trial < 500; ++trial) {
    Costs costs(1 + random.below(5), std::vector<std::optional<double>>(random.below(6)));
    for (auto& row : costs) {
      for (std::optional<double>& cost : row) {
        if (random.below(4) > 0) cost = random.below(30) - 5;
      }
    }
    Score score;
    std::set<std::size_t> columns;
    std::size_t row = 0;
    for (const std::optional<std::size_t>& column : cheapest_matching(costs)) {
      score.first += column ? 0 : 1;
      if (column) score.second += costs[row][*column].value();
      if (column) REQUIRE(columns.insert(*column).second);
      ++row;
    }
    REQUIRE(score == best_by_trying_all(costs, 0, 0));
  }
}

}  // namespace
}  // namespace fleetpact::jobs
