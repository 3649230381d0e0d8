#include "protocol/precedence/ordering.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>

#include "protocol/precedence/wait_graph.hpp"

namespace fleetpact::precedence {
namespace {

// These bound the work of one revision. What is left over waits for the next.
constexpr int kMostReversals = 128;
constexpr int kMostRehearsals = 12;
/// After this many ticks in a jam, a robot no longer keeps others from goals that lie on its way.
constexpr std::int64_t kLongStandstill = 100;

}  // namespace

Ordering::Ordering(const View& view) : view_(view), ends_(view.robots.size()) {
  for (const Traveller& robot : view.robots) at_.push_back(robot.at);
  orders_.reserve(view.crossings.size());
  for (std::size_t crossing = 0; crossing < view.crossings.size(); ++crossing) {
    Order& order = orders_.emplace_back(view.crossings[crossing].order);
    const End a{crossing, 0};
    const End b{crossing, 1};
    if (!entry(a)) continue;
    ends_[robot_at(a)].push_back(a);
    ends_[robot_at(b)].push_back(b);
    if (!order || !can_yield(End{crossing, *order}.opposite())) order = first_order(crossing);
  }
}

/// Where the robot first comes into the other's way. Empty once either has passed.
std::optional<Stretch> Ordering::entry(End end) const {
  const Traveller& robot = traveller_at(end);
  return side_at(end).first_blocked(robot.at, at_[robot_at(end.opposite())], robot.envelope().size());
}

/// Equation 10.
bool Ordering::can_yield(End end) const {
  const Traveller& robot = traveller_at(end);
  return !side_at(end).first_blocked(robot.at, at_[robot_at(end.opposite())], robot.hold + 1);
}

bool Ordering::parks_in_the_way(End end) const {
  const Stretch last = traveller_at(end).envelope().last();
  return side_at(end).first_blocked(last, at_[robot_at(end.opposite())], last + 1).has_value();
}

/// By h_dist.
bool Ordering::is_nearer(End end) const {
  const auto distance_to_entry = [&](End of) {
    const Traveller& robot = traveller_at(of);
    return robot.envelope().from(entry(of).value_or(0)) - robot.progress.at;
  };
  // Entries are known to a stretch, and a smaller lead could change hands at every revision.
  return distance_to_entry(end) + traveller_at(end).course().shape.half_width() <
         distance_to_entry(end.opposite());
}

Order Ordering::first_order(std::size_t crossing) const {
  const auto rank = [&](End end) {
    const Traveller& robot = traveller_at(end);
    const bool parks = parks_in_the_way(end);
    return std::tuple(can_yield(end), parks, parks && robot.progress.duty != Duty::onward,
                      robot.course().posted, robot.id);
  };
  const End first = rank({crossing, 0}) < rank({crossing, 1}) ? End{crossing, 0} : End{crossing, 1};
  return can_yield(first.opposite()) ? Order(first.side) : std::nullopt;
}

std::optional<Ordering::Block> Ordering::first_block(std::size_t robot, const std::vector<Stretch>& at,
                                                     Stretch end) const {
  std::optional<Block> block;
  for (const End own : ends_[robot]) {
    const Stretch other = at[robot_at(own.opposite())];
    if (leads(own) || other > side_at(own.opposite()).last()) continue;
    if (const std::optional<Stretch> stretch = side_at(own).first_blocked(at[robot], other, end)) {
      block = {*stretch, own};
      end = *stretch;
    }
  }
  return block;
}

std::optional<Ordering::Block> Ordering::block_within_wish(std::size_t robot) const {
  const Traveller& traveller = view_.robots[robot];
  return first_block(robot, at_, traveller.envelope().stretch_at(traveller.progress.wish) + 1);
}

std::optional<Ordering::CriticalPoint> Ordering::critical_point(std::size_t robot) const {
  const std::optional<Block> block = block_within_wish(robot);
  if (!block || view_.robots[robot].finished()) return std::nullopt;
  return CriticalPoint{view_.robots[robot].envelope().from(block->stretch), robot_at(block->end.opposite())};
}

Grant Ordering::grant(std::size_t robot) const {
  const std::optional<CriticalPoint> point = critical_point(robot);
  if (!point) return {view_.robots[robot].progress.wish};
  const Traveller& leader = view_.robots[point->leader];
  return {point->arc, leader.id, leader.progress.stirred};
}

void Ordering::keep_only_agreed() {
  for (std::size_t crossing = 0; crossing < orders_.size(); ++crossing) {
    if (orders_[crossing] != view_.crossings[crossing].order) orders_[crossing].reset();
  }
}

std::size_t Ordering::Rehearsal::stopped() const {
  return std::ranges::count_if(stopped_by, [](const std::optional<End>& end) { return end.has_value(); });
}

Ordering::Rehearsal Ordering::rehearse() const {
  Rehearsal rehearsal{at_, std::vector<std::optional<End>>(at_.size())};
  play_on(rehearsal);
  return rehearsal;
}

void Ordering::play_on(Rehearsal& rehearsal) const {
  auto& [reach, stopped_by] = rehearsal;
  std::vector<std::size_t> due(reach.size());
  std::iota(due.rbegin(), due.rend(), 0);
  std::vector<std::vector<std::size_t>> waiting(reach.size());
  while (!due.empty()) {
    const std::size_t robot = due.back();
    due.pop_back();
    const Stretch last = view_.robots[robot].envelope().last();
    const std::optional<Block> block =
        reach[robot] == last ? std::nullopt : first_block(robot, reach, last + 1);
    stopped_by[robot] = block ? std::optional(block->end) : std::nullopt;
    if (block) waiting[robot_at(block->end.opposite())].push_back(robot);
    const Stretch next = block ? std::max(block->stretch, reach[robot] + 1) - 1 : last;
    if (std::exchange(reach[robot], next) == next) continue;
    // At the far end, so that a queue moves up in long strides.
    due.insert(due.begin(), waiting[robot].begin(), waiting[robot].end());
    waiting[robot].clear();
  }
}

std::vector<bool> Ordering::arrivals() const {
  std::vector<bool> arrives;
  for (const std::optional<End>& end : rehearse().stopped_by) arrives.push_back(!end);
  return arrives;
}

/// Best is one where the trouble starts: in a cycle, or behind a robot that has parked.
std::optional<Ordering::Reversal> Ordering::next_reversal(const Rehearsal& rehearsal,
                                                          const std::vector<bool>& reversed) const {
  const auto& [reach, stopped_by] = rehearsal;
  WaitGraph waits(reach.size());
  for (std::size_t robot = 0; robot < reach.size(); ++robot) {
    if (stopped_by[robot]) waits[robot] = robot_at(stopped_by[robot]->opposite());
  }
  std::vector<bool> in_cycle(reach.size());
  for (const std::vector<std::size_t>& cycle : cycles_of(waits)) {
    for (const std::size_t robot : cycle) in_cycle[robot] = true;
  }
  std::optional<Reversal> best;
  int best_merit = 0;
  for (std::size_t robot = 0; robot < reach.size(); ++robot) {
    const std::optional<End> end = stopped_by[robot];
    if (!end || reversed[end->crossing] || !can_yield(end->opposite())) continue;
    const std::size_t leader = *waits[robot];
    const bool is_lost = waits[leader] && view_.now - view_.robots[leader].progress.stirred > kLongStandstill;
    if (parks_in_the_way(*end) && !is_lost) continue;
    const bool keeps =
        !side_at(end->opposite()).first_blocked(reach[leader], reach[robot], reach[leader] + 1);
    const int merit = (in_cycle[robot] || !waits[leader] ? 2 : 0) + (keeps ? 1 : 0);
    if (merit <= best_merit) continue;
    best = {*end, keeps};
    best_merit = merit;
  }
  return best;
}

void Ordering::avert_deadlocks() {
  Rehearsal rehearsal = rehearse();
  std::size_t fewest = rehearsal.stopped();
  if (fewest == 0) return;
  std::vector<Order> best = orders_;
  std::vector<bool> reversed(orders_.size());
  for (int reversals = 0, rehearsals = 0; reversals < kMostReversals && rehearsals < kMostRehearsals;
       ++reversals) {
    const std::optional<Reversal> reversal = next_reversal(rehearsal, reversed);
    if (!reversal) break;
    reversed[reversal->gains.crossing] = true;
    orders_[reversal->gains.crossing] = reversal->gains.side;
    if (reversal->keeps_rehearsal) play_on(rehearsal);
    if (reversal->keeps_rehearsal && rehearsal.stopped() >= fewest) continue;
    rehearsal = rehearse();
    ++rehearsals;
    if (rehearsal.stopped() >= fewest) continue;
    fewest = rehearsal.stopped();
    best = orders_;
  }
  orders_ = std::move(best);
}

bool Ordering::try_to_lead(const std::vector<End>& ends, Rehearsal& rehearsal) {
  for (const End end : ends) orders_[end.crossing] = end.side;
  Rehearsal after = rehearse();
  if (std::ranges::equal(after.reach, rehearsal.reach, std::greater_equal{})) {
    rehearsal = std::move(after);
    return true;
  }
  for (const End end : ends) orders_[end.crossing] = end.opposite().side;
  return false;
}

void Ordering::prefer_nearest(std::size_t turn) {
  const auto deserves_lead = [&](End end) {
    return !leads(end) && can_yield(end.opposite()) && !parks_in_the_way(end) && is_nearer(end);
  };
  std::optional<Rehearsal> rehearsal;
  int rehearsals = 0;
  for (std::size_t step = 0; step < at_.size() && rehearsals < kMostRehearsals; ++step) {
    const std::size_t robot = (turn + step) % at_.size();
    const std::optional<Block> block = block_within_wish(robot);
    if (!block || !deserves_lead(block->end)) continue;
    if (!rehearsal) rehearsal = rehearse();
    // Passing one robot of a queue closes a cycle through the others, where passing them all does not.
    std::vector<End> all;
    std::ranges::copy_if(ends_[robot], std::back_inserter(all), deserves_lead);
    ++rehearsals;
    if (try_to_lead(all, *rehearsal) || all.size() == 1) continue;
    ++rehearsals;
    try_to_lead({block->end}, *rehearsal);
  }
}

}  // namespace fleetpact::precedence
