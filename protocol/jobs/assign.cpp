#include "protocol/jobs/assign.hpp"

#include <algorithm>
#include <utility>

#include "protocol/jobs/matching.hpp"

namespace fleetpact::jobs {
namespace {

/// A job that is older by ten ticks is worth one more of travel, so a far one is not passed over for ever.
constexpr double kAging = 0.1;
/// In spacings: what a change has to save, so that robots do not keep turning round.
constexpr double kLoyalty = 3;
/// How many jobs are weighed, from the top of the board, beyond one for each robot.
constexpr std::size_t kWindow = 64;
constexpr std::size_t kMostAssigned = 256;

std::optional<double> travel_for(const Site& site, const JobBoard& board, const Offer& offer, JobId job) {
  if (std::ranges::count(offer.failed, job) > 0) return std::nullopt;
  const std::optional<double> way = site.way(offer.position, board[job]);
  return way ? std::optional(*way * offer.pace) : std::nullopt;
}

double margin_for(const Site& site, const Offer& offer) { return kLoyalty * site.spacing() * offer.pace; }

double cost_for(const Site& site, const JobBoard& board, const Offer& offer, JobId job, double travel) {
  return travel + (kAging * static_cast<double>(board[job].release.value)) -
         (offer.job == job ? margin_for(site, offer) : 0);
}

/// Makes each step down in priority cost more than any choice within one. `jobs` are by priority.
void put_priorities_first(const JobBoard& board, const std::vector<JobId>& jobs, Costs& costs) {
  std::optional<std::pair<double, double>> range;
  for (const auto& row : costs) {
    for (const std::optional<double>& cost : row) {
      if (!cost) continue;
      const auto [least, most] = range.value_or(std::pair(*cost, *cost));
      range = {std::min(least, *cost), std::max(most, *cost)};
    }
  }
  if (!range) return;
  const double step = (range->second - range->first + 1) * static_cast<double>(jobs.size());
  double extra = -range->first;
  for (std::size_t at = 0; at < jobs.size(); ++at) {
    if (at > 0 && board[jobs[at]].priority != board[jobs[at - 1]].priority) extra += step;
    for (auto& row : costs) {
      if (std::optional<double>& cost = row[at]) *cost += extra;
    }
  }
}

}  // namespace

std::map<RobotId, std::optional<JobId>> assign(const Site& site, const JobBoard& board,
                                               const std::map<RobotId, Offer>& offers) {
  std::vector<JobId> jobs;
  for (const JobId job : board.waiting) {
    if (jobs.size() == std::min(kMostAssigned, offers.size() + kWindow)) break;
    const auto can_do = [&](const auto& entry) {
      return travel_for(site, board, entry.second, job).has_value();
    };
    if (std::ranges::any_of(offers, can_do)) jobs.push_back(job);
  }
  Costs costs;
  for (const auto& [robot, offer] : offers) {
    auto& row = costs.emplace_back();
    for (const JobId job : jobs) {
      const std::optional<double> travel = travel_for(site, board, offer, job);
      row.push_back(travel ? std::optional(cost_for(site, board, offer, job, *travel)) : std::nullopt);
    }
  }
  put_priorities_first(board, jobs, costs);
  const std::vector<std::optional<std::size_t>> matching = cheapest_matching(costs);
  std::map<RobotId, std::optional<JobId>> assigned;
  for (const auto& [robot, offer] : offers) {
    const std::optional<std::size_t> column = matching[assigned.size()];
    assigned.emplace(robot, column ? std::optional(jobs[*column]) : std::nullopt);
  }
  return assigned;
}

std::optional<JobId> choose_job(const Site& site, const JobBoard& board, const Offer& offer, const Bid& own,
                                const NeighbourBids& bids) {
  std::optional<JobId> best;
  double least = 0;
  std::size_t weighed = 0;
  for (const JobId job : board.waiting) {
    if (best && (weighed == kWindow || board[job].priority < board[*best].priority)) break;
    const std::optional<double> travel = travel_for(site, board, offer, job);
    if (!travel) continue;
    // Two that want one job compare the figures that both have sent, and so agree on who keeps it.
    const std::int64_t bid = own.job == job ? own.travel : std::llround(*travel + margin_for(site, offer));
    if (bids.outbid(job, bid)) continue;
    ++weighed;
    const double cost = cost_for(site, board, offer, job, *travel);
    if (best && cost >= least) continue;
    best = job;
    least = cost;
  }
  return best;
}

}  // namespace fleetpact::jobs
