#include "protocol/methods/discof/coupling/escape.hpp"

#include <algorithm>

#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/group/joint_search.hpp"

namespace fleetpact::discof {
namespace {

constexpr std::size_t kMostMembers = 16;
constexpr std::uint64_t kBudget = 4000;
constexpr int kMostDoublings = 4;

/// The bodies that the members see and have no say over.
std::vector<Cell> bystanders(const Hearing& hearing, const Muster& present, std::span<const Seat> members) {
  std::vector<Cell> cells;
  const auto add = [&](const Sighting& body) {
    if (std::ranges::count(members, body.cell, &Seat::cell) == 0) cells.push_back(body.cell);
  };
  std::ranges::for_each(present.walls, add);
  std::ranges::for_each(hearing.dossiers.at(hearing.ballot.proposer).bodies, add);
  return cells;
}

/// For each seat, the distances to its goal. Null if it has none, cannot reach it, or a nearer one has the
/// same.
using Ways = std::vector<std::shared_ptr<const DistanceField>>;

void add_way(Ways& ways, const Grid& grid, const Seat& seat, const std::vector<Cell>& walls) {
  auto way = seat.goal ? std::make_shared<const DistanceField>(grid, seat.goal->cell, walls) : nullptr;
  const auto shares_goal = [&](const auto& other) { return other && other->goal() == way->goal(); };
  if (way && (std::ranges::any_of(ways, shares_goal) || (*way)(seat.cell) == kUnreachable)) way = nullptr;
  ways.push_back(std::move(way));
}

std::optional<Charter> try_with(const Rules& rules, const Hearing& hearing, const Muster& present,
                                std::vector<Seat> seats, const Ways& ways) {
  GroupProblem problem{
      rules.grid(), {}, hearing.by_radio ? std::optional(rules.range) : std::nullopt, hearing.seed};
  SearchLimits limits{.budget = kBudget, .avoid = bystanders(hearing, present, seats)};
  for (const Seat& seat : seats) {
    const std::shared_ptr<const DistanceField>& way = ways[problem.members.size()];
    problem.members.push_back({seat.cell, way ? std::optional(way->goal()) : std::nullopt});
    limits.within.push_back(way ? (*way)(seat.cell) : 0);
    limits.distances.push_back(way);
  }
  const Dossier& proposer = hearing.dossiers.at(hearing.ballot.proposer);
  const int theta = 2 << std::clamp(proposer.escapes / 2, 0, kMostDoublings);
  limits.within.front() = std::max(
      0, limits.within.front() - std::clamp(proposer.contribution, 0, limits.within.front()) - theta);

  Solution solution = joint_search(problem, limits);
  if (solution.kind != Solution::Kind::solved || solution.plan.steps.empty()) return std::nullopt;
  return Charter{hearing.ballot, Resort::escape, std::move(seats), std::move(solution.plan)};
}

}  // namespace

std::optional<Charter> plan_escape(const Rules& rules, const Hearing& hearing, const Muster& present) {
  std::vector<Seat> nearest;
  for (const Cell cell : local_window(rules.grid(), present.seats.front().cell, rules.range)) {
    const auto seat = std::ranges::find(present.seats, cell, &Seat::cell);
    if (seat != present.seats.end() && nearest.size() < kMostMembers) nearest.push_back(*seat);
  }
  const std::vector<Cell> walls = cells_of(present.walls);
  Ways ways;
  for (std::size_t rho = 2;; rho *= 2) {
    const auto size = static_cast<std::ptrdiff_t>(std::min(rho, nearest.size()));
    while (std::ssize(ways) < size) add_way(ways, rules.grid(), nearest[ways.size()], walls);
    if (auto charter = try_with(rules, hearing, present, {nearest.begin(), nearest.begin() + size}, ways))
      return charter;
    if (rho >= nearest.size()) return std::nullopt;
  }
}

}  // namespace fleetpact::discof
