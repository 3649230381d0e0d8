#include "protocol/methods/discof/window.hpp"

#include <algorithm>
#include <vector>

#include "geometry/hash.hpp"

namespace fleetpact::discof {
namespace {

// A conflict is dearest in the first step. The further off it is, the likelier that plans change before it.
constexpr int kConflict = 5 * kStep / 2;
constexpr int kLessEachStep = kStep / 8;
constexpr int kFarConflict = 5 * kStep / 4;
constexpr int kImminentConflict = 3 * kStep;  ///< With a robot that cannot be asked aside.
constexpr int kDisplacement = 2 * kStep;      ///< Of a robot from its goal.
constexpr int kPerTickRested = kStep / 4;
// Where no robot can follow another into a cell: for a step that would, and one that would make another.
constexpr int kFollowing = kStep / 2;
constexpr int kBeingFollowed = kStep / 4;
constexpr int kStepsWithGaps = 4;

/// Which of two equally short ways to take. It holds for a cell from tick to tick, so a robot does not
/// dither.
std::uint64_t tie_break(const Aim& aim, Cell cell) { return hash_of(aim.salt, (cell.x << 16) ^ cell.y); }

int price_of_conflict(const Rules& rules, const Intent& other, int step) {
  int price = std::max(kFarConflict, kConflict - (kLessEachStep * (step - 1)));
  if (other.ballot.priority >= kCoupled) return step <= 2 ? kImminentConflict : price;
  if (other.ballot.priority == kAtRest)
    price = other.goal ? kDisplacement + (other.rested * kPerTickRested) : kStep;
  // Waiting out the whole window must stay dearer than asking, or the robot would wait for ever.
  return std::min(price, std::max(0, ((rules.horizon - 1) * kStep) - (kStep / 2)));
}

void add_prices_of_gaps(const Intent& other, Cell from, int step, const FewCells& steps,
                        std::array<int, 5>& prices) {
  if (manhattan(other.path[step], from) > 2) return;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (steps[at] != from && steps[at] == other.path[step - 1]) prices[at] += kFollowing;
    if (steps[at] != other.path[step] && steps[at] == other.path[step + 1]) prices[at] += kBeingFollowed;
  }
}

class WindowSearch {
 public:
  WindowSearch(const Rules& rules, const Aim& aim, Cell start, View others, bool leaves_gaps)
      : rules_(rules),
        leaves_gaps_(leaves_gaps),
        aim_(aim),
        start_(start),
        others_(others),
        side_((2 * rules.horizon) + 1),
        slots_(static_cast<std::size_t>(side_) * side_ * (rules.horizon + 1)) {
    visitors_.reserve(others.size() * static_cast<std::size_t>(rules.horizon));
    nodes_.reserve(256);
    open_.reserve(256);
  }

  Path run(const FewCells& first_steps) {
    nodes_.push_back({start_, 0, 0, 0});
    expand(0, first_steps);
    for (;;) {
      std::ranges::pop_heap(open_, std::greater{});
      const auto at = static_cast<std::uint32_t>(open_.back() & 0xFFFFFU);
      open_.pop_back();
      const Node node = nodes_[at];
      if (node.step == rules_.horizon || (aim_.is_passing && node.cell == aim_.way->goal()))
        return path_to(at);
      std::uint16_t& known = slots_[slot(node.cell, node.step)];
      if (known >= kVisited) continue;
      known |= kVisited;
      FewCells steps = rules_.grid().neighbours(node.cell);
      steps.push_back(node.cell);
      expand(at, steps);
    }
  }

 private:
  struct Node {
    Cell cell;
    int step;
    int cost;
    std::uint32_t parent;
  };

  /// Another robot that means to be in a cell at a step.
  struct Visitor {
    const Intent* robot;
    std::uint16_t before;  ///< As in slots_.
  };
  static constexpr std::uint16_t kVisited = 0x8000;

  std::size_t slot(Cell cell, int step) const {
    const Cell offset = cell - start_ + Cell{rules_.horizon, rules_.horizon};
    return (((static_cast<std::size_t>(step) * side_) + offset.y) * side_) + offset.x;
  }

  int price_of_step(Cell from, Cell to) const {
    if (aim_.way == nullptr) return from == to ? 0 : kStep / 2;
    if (from != to) return aim_.way->price(from, to);
    return to == aim_.way->goal() ? 0 : kStep;
  }

  void list_visitors(int step) {
    for (const Intent* other : others_) {
      const Cell cell = other->path[step];
      if (manhattan(cell, start_) > step || !other->foresees(step) || visitors_.size() + 1 == kVisited)
        continue;
      std::uint16_t& last = slots_[slot(cell, step)];
      visitors_.push_back({other, last});
      last = static_cast<std::uint16_t>(visitors_.size());
    }
  }

  void for_visitors(Cell cell, int step, auto visit) const {
    for (unsigned at = slots_[slot(cell, step)] % kVisited; at != 0; at = visitors_[at - 1].before)
      visit(*visitors_[at - 1].robot);
  }

  std::array<int, 5> prices_of_conflicts(Cell from, int step, const FewCells& steps) {
    if (step > steps_listed_) list_visitors(++steps_listed_);
    std::array<int, 5> prices{};
    const auto charge = [&](const Intent& other, std::size_t at) {
      const bool paid =
          other.ballot.priority == kAtRest && aim_.way != nullptr && aim_.way->has_toll(steps[at]);
      prices[at] += paid ? 0 : price_of_conflict(rules_, other, step);
    };
    for (std::size_t at = 0; at < steps.size(); ++at) {
      if (steps[at] != from) for_visitors(steps[at], step, [&](const Intent& other) { charge(other, at); });
    }
    for_visitors(from, step, [&](const Intent& other) {
      const Cell before = other.path[step - 1];
      // A robot that stands still has to be moved only once.
      if (step > 1 && before == from && other.ballot.priority < kCoupled) return;
      for (std::size_t at = 0; at < steps.size(); ++at) {
        if (steps[at] == from || steps[at] == before) charge(other, at);
      }
    });
    if (leaves_gaps_ && step <= kStepsWithGaps) {
      for (const Intent* other : others_) add_prices_of_gaps(*other, from, step, steps, prices);
    }
    return prices;
  }

  void expand(std::uint32_t parent, const FewCells& steps) {
    const Node from = nodes_[parent];
    const int step = from.step + 1;
    const std::array<int, 5> conflicts = prices_of_conflicts(from.cell, step, steps);
    const int to_go_before = aim_.from(from.cell);
    for (std::size_t at = 0; at < steps.size(); ++at) {
      const Cell to = steps[at];
      if (slots_[slot(to, step)] >= kVisited) continue;
      // A cell that is cut off comes last, but a robot that is pushed may have no other.
      const int to_go = aim_.from(to);
      const int cost =
          from.cost + std::min(price_of_step(from.cell, to), kUnreachable / kMaxHorizon) + conflicts[at];
      // Cheapest first; then the deepest, one that gains ground, and by lot.
      std::uint64_t key = static_cast<std::uint64_t>(cost) + static_cast<std::uint64_t>(to_go);
      key = (key << 5U) | static_cast<std::uint64_t>(kMaxHorizon - step);
      key = (key << 1U) | (to_go < to_go_before ? 0 : 1);
      key = (key << 8U) | (tie_break(aim_, to) & 0xFFU);
      open_.push_back((key << 20U) | nodes_.size());
      std::ranges::push_heap(open_, std::greater{});
      nodes_.push_back({to, step, cost, parent});
    }
  }

  Path path_to(std::uint32_t last) const {
    std::array<Cell, kMaxHorizon + 1> cells;
    for (std::uint32_t at = last; at != 0; at = nodes_[at].parent) cells[nodes_[at].step] = nodes_[at].cell;
    Path path(start_);
    for (int step = 1; step <= nodes_[last].step; ++step) path.end_at(step, cells[step]);
    return path;
  }

  const Rules& rules_;
  bool leaves_gaps_;
  const Aim& aim_;
  Cell start_;

  View others_;
  int side_;
  /// For each cell and step: whether it has been visited, and 1 + the place of its last visitor.
  std::vector<std::uint16_t> slots_;
  std::vector<Visitor> visitors_;
  int steps_listed_ = 0;
  std::vector<Node> nodes_;
  std::vector<std::uint64_t> open_;  ///< A heap of keys, with the node's number in the low 20 bits.
};

}  // namespace

Cell best_step(const Rules& rules, const Aim& aim, Cell here) {
  if (aim.from(here) == 0) return here;
  Cell best = here;
  for (const Cell next : rules.grid().neighbours(here)) {
    if (aim.is_best(here, next) && (best == here || tie_break(aim, next) < tie_break(aim, best))) best = next;
  }
  return best;
}

void continue_to_goal(const Rules& rules, const Aim& aim, Path& path, int step) {
  path.end_at(step, path[step]);
  for (; step < rules.horizon; ++step) {
    const Cell next = best_step(rules, aim, path[step]);
    if (next == path[step]) return;
    path.end_at(step + 1, next);
  }
}

Path search_window(const Rules& rules, const Aim& aim, Cell start, const FewCells& first_steps, View others,
                   bool leaves_gaps) {
  return WindowSearch(rules, aim, start, others, leaves_gaps).run(first_steps);
}

}  // namespace fleetpact::discof
