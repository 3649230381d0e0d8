#include "protocol/methods/precedence/orders/revision.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

#include "protocol/methods/precedence/orders/rehearsal.hpp"
#include "protocol/methods/precedence/orders/wait_graph.hpp"

namespace fleetpact::precedence {
namespace {

// These bound the work of one revision. What is left over waits for the next.
constexpr int kMostReversals = 128;
constexpr int kMostRehearsals = 12;

/// After this many ticks in a jam, a robot no longer keeps others from goals that lie on its way.
constexpr std::int64_t kLongStandstill = 100;

struct Reversal {
  End gains;
  bool keeps_rehearsal = false;  ///< All that was rehearsed can still happen after it.
};

/// Best is one where the trouble starts: in a cycle, or behind a robot that has parked.
std::optional<Reversal> next_reversal(const Ordering& ordering, const Rehearsal& rehearsal,
                                      const std::vector<bool>& reversed) {
  const View& view = ordering.view();
  WaitGraph waits(view.robots.size());
  for (std::size_t robot = 0; robot < waits.size(); ++robot) {
    if (const std::optional<End> end = rehearsal.stopped_by[robot])
      waits[robot] = ordering.robot_at(end->opposite());
  }
  std::vector<bool> in_cycle(waits.size());
  for (const std::vector<std::size_t>& cycle : cycles_of(waits)) {
    for (const std::size_t robot : cycle) in_cycle[robot] = true;
  }

  std::optional<Reversal> best;
  int best_merit = 0;
  for (std::size_t robot = 0; robot < waits.size(); ++robot) {
    const std::optional<End> end = rehearsal.stopped_by[robot];
    if (!end || reversed[end->crossing] || !ordering.can_yield(end->opposite())) continue;
    const std::size_t leader = *waits[robot];
    const bool is_lost = waits[leader] && view.now - view.robots[leader].progress.stirred > kLongStandstill;
    if (ordering.parks_in_the_way(*end) && !is_lost) continue;
    const bool keeps = !ordering.is_in_the_way(end->opposite(), rehearsal.reach);
    const bool is_cause = in_cycle[robot] || !waits[leader];
    if (!is_cause && !keeps) continue;
    const bool is_fair = view.robots[robot].seniority() <= view.robots[leader].seniority();
    const int merit = (is_cause ? 4 : 0) + (is_fair ? 2 : 0) + (keeps ? 1 : 0);
    if (merit <= best_merit) continue;
    best = {*end, keeps};
    best_merit = merit;
  }
  return best;
}

/// The paper's heuristic: how far the robot has to drive to the section.
double h_dist(const Ordering& ordering, End end) {
  const Traveller& robot = ordering.traveller_at(end);
  return robot.envelope().from(ordering.entry(end).value_or(0)) - robot.progress.at;
}

/// Whether the robot would be through the section before the other came to it.
bool slips_through(const Ordering& ordering, End end, double margin) {
  return ordering.way_through(end) + margin < h_dist(ordering, end.opposite());
}

bool deserves_lead(const Ordering& ordering, End end) {
  if (ordering.leads(end) || !ordering.can_yield(end.opposite()) || ordering.parks_in_the_way(end))
    return false;
  const Traveller& robot = ordering.traveller_at(end);
  const Traveller& other = ordering.traveller_at(end.opposite());
  if (robot.seniority() < other.seniority()) return !slips_through(ordering, end.opposite(), 0);
  // Entries are known to a stretch, and a smaller lead could change hands at every revision.
  const double margin = robot.course().shape.half_width();
  if (other.seniority() < robot.seniority()) return slips_through(ordering, end, margin);
  return h_dist(ordering, end) + margin < h_dist(ordering, end.opposite());
}

/// Gives the lead at `ends`, unless any robot would then be stopped sooner than in `rehearsal`.
bool try_to_lead(Ordering& ordering, const std::vector<End>& ends, Rehearsal& rehearsal) {
  for (const End end : ends) ordering.give_lead(end);
  Rehearsal after(ordering);
  if (std::ranges::equal(after.reach, rehearsal.reach, std::greater_equal{})) {
    rehearsal = std::move(after);
    return true;
  }
  for (const End end : ends) ordering.give_lead(end.opposite());
  return false;
}

}  // namespace

void avert_deadlocks(Ordering& ordering) {
  Rehearsal rehearsal(ordering);
  std::size_t fewest = rehearsal.stopped();
  if (fewest == 0) return;
  std::vector<Order> best = ordering.orders();
  std::vector<bool> reversed(best.size());
  for (int reversals = 0, rehearsals = 0; reversals < kMostReversals && rehearsals < kMostRehearsals;
       ++reversals) {
    const std::optional<Reversal> reversal = next_reversal(ordering, rehearsal, reversed);
    if (!reversal) break;
    reversed[reversal->gains.crossing] = true;
    ordering.give_lead(reversal->gains);
    if (reversal->keeps_rehearsal) rehearsal.play_on(ordering);
    if (reversal->keeps_rehearsal && rehearsal.stopped() >= fewest) continue;
    rehearsal = Rehearsal(ordering);
    ++rehearsals;
    if (rehearsal.stopped() >= fewest) continue;
    fewest = rehearsal.stopped();
    best = ordering.orders();
  }
  ordering.restore(std::move(best));
}

void prefer_nearest(Ordering& ordering, std::size_t turn) {
  const std::size_t robots = ordering.view().robots.size();
  std::optional<Rehearsal> rehearsal;
  int rehearsals = 0;
  for (std::size_t step = 0; step < robots && rehearsals < kMostRehearsals; ++step) {
    const std::size_t robot = (turn + step) % robots;
    const std::optional<Block> block = ordering.block_within_wish(robot);
    if (!block) continue;
    // While one that is overdue waits its turn, no more may slip in behind the robot that it waits for.
    const bool passes_leader = deserves_lead(ordering, block->end);
    if (!passes_leader && !ordering.view().robots[robot].progress.overdue) continue;
    // Passing one robot of a queue closes a cycle through the others, where passing them all does not.
    std::vector<End> all;
    std::ranges::copy_if(ordering.ends_of(robot), std::back_inserter(all),
                         [&](End end) { return deserves_lead(ordering, end); });
    if (all.empty()) continue;
    if (!rehearsal) rehearsal.emplace(ordering);
    ++rehearsals;
    if (try_to_lead(ordering, all, *rehearsal) || all.size() == 1) continue;
    ++rehearsals;
    const auto way_to_come = [&](End end) { return h_dist(ordering, end.opposite()); };
    try_to_lead(ordering, {passes_leader ? block->end : std::ranges::max(all, {}, way_to_come)}, *rehearsal);
  }
}

}  // namespace fleetpact::precedence
