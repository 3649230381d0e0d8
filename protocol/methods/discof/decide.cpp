#include "protocol/methods/discof/decide.hpp"

#include <algorithm>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/lane.hpp"

namespace fleetpact::discof {
namespace {

bool contains(const FewCells& cells, Cell cell) { return std::ranges::find(cells, cell) != cells.end(); }

unsigned bits_of(const FewCells& steps, Cell here) {
  unsigned bits = 0;
  for (const Cell step : steps)
    bits |= 1U << static_cast<unsigned>((3 * (step.y - here.y + 1)) + step.x - here.x + 1);
  return bits;
}

bool is_vacant(Cell cell, View others) {
  return std::ranges::none_of(others, [&](const Intent* other) { return other->path.now() == cell; });
}

/// Whether `other` needs the subject out of its cell. With a gap to leave, one that would stay has to go a
/// tick early.
bool pushes(const Intent& other, const Subject& subject, View others) {
  const Cell here = subject.intent.path.now();
  if (other.follows == subject.intent.robot) return false;
  if (other.path.next() == here) return true;
  return subject.radio.leaves_gaps && other.path[2] == here && other.depth == 0 && other.path.moves() &&
         !subject.wish->moves() && is_vacant(other.path.next(), others);
}

/// The robot with the greatest ballot that needs this one to move, if that ballot beats its own.
const Intent* strongest_demand(const Subject& subject, View others) {
  // On old news a ring of robots could lend each other a ballot for ever, after its owner has gone.
  constexpr int kDeepestAcrossTicks = 12;
  const Intent& mine = subject.intent;
  const Intent* strongest = nullptr;
  for (const Intent* other : others) {
    if (subject.radio.spans_ticks && other->depth >= kDeepestAcrossTicks) continue;
    const bool leads = other->leads == mine.robot && manhattan(other->path.now(), mine.path.now()) == 1;
    if ((leads || pushes(*other, subject, others)) &&
        other->ballot > (strongest == nullptr ? subject.rank : strongest->ballot))
      strongest = other;
  }
  return strongest;
}

/// Whether `other` keeps a robot with the intent `mine` from stepping to `cell`.
bool bars(const Intent& other, const Intent& mine, Cell cell) {
  if (other.ballot < mine.ballot) return false;
  const bool same_chain = other.ballot == mine.ballot;
  if (same_chain && other.depth > mine.depth) return other.path.now() == cell && !other.path.moves();
  if (other.path.next() == cell) return true;
  if (other.path.now() != cell || mine.follows == other.robot) return false;
  // Stepping to where its own chain has come from would close a cycle, which cannot turn at once.
  return same_chain || other.path.next() == mine.path.now();
}

FewCells open_steps(const Rules& rules, const Subject& subject, bool may_stay, View others) {
  const Intent& mine = subject.intent;
  FewCells steps;
  for (const Cell cell : rules.grid().neighbours(mine.path.now())) {
    if (!contains(subject.promised, cell) &&
        std::ranges::none_of(others, [&](const Intent* other) { return bars(*other, mine, cell); })) {
      steps.push_back(cell);
    }
  }
  if (may_stay) steps.push_back(mine.path.now());
  return steps;
}

/// How many robots have to move before `mine` can step to `first`. Empty if they cannot.
std::optional<int> robots_to_move(const Rules& rules, const Intent& mine, Cell first, View others) {
  constexpr std::size_t kMostCells = 64;
  std::vector<std::pair<Cell, int>> open{{mine.path.now(), 0}, {first, 0}};
  for (std::size_t at = 1; at < std::min(open.size(), kMostCells); ++at) {
    const auto [cell, robots] = open[at];
    if (std::ranges::any_of(others, [&](const Intent* other) { return bars(*other, mine, cell); })) continue;
    if (is_vacant(cell, others)) return robots;
    for (const Cell next : rules.grid().neighbours(cell)) {
      if (std::ranges::count(open, next, &std::pair<Cell, int>::first) == 0)
        open.emplace_back(next, robots + 1);
    }
  }
  return std::nullopt;
}

/// Those of `steps` from which a vacant cell is nearest. Where each robot of a push takes ticks to hear of
/// it, the shortest chain is the best, and one that leads nowhere is not worth trying.
FewCells towards_vacancy(const Rules& rules, const Intent& mine, const FewCells& steps, View others) {
  FewCells best;
  std::optional<int> fewest;
  for (const Cell step : steps) {
    const std::optional<int> robots = robots_to_move(rules, mine, step, others);
    if (!robots || (fewest && robots > fewest)) continue;
    if (std::exchange(fewest, robots) != robots) best = {};
    best.push_back(step);
  }
  return best;
}

/// On old news two robots would each dodge, or wait for, the other. So there only the lesser takes notice,
/// unless the other is driving away from it.
Path best_path(const Rules& rules, const Subject& subject, const FewCells& steps, View others) {
  const Cell here = subject.intent.path.now();
  std::vector<const Intent*> heeded;
  const auto is_heeded = [&](const Intent* other) {
    return other->ballot > subject.rank || !other->under_way() ||
           manhattan(other->path[2], here) > manhattan(other->path.now(), here);
  };
  if (subject.radio.is_late) std::ranges::copy_if(others, std::back_inserter(heeded), is_heeded);
  return search_window(rules, subject.aim, here, steps, subject.radio.is_late ? View(heeded) : others,
                       subject.radio.leaves_gaps);
}

void take_step(const Rules& rules, Subject& subject, Cell cell) {
  subject.intent.path.end_at(1, cell);
  continue_to_goal(rules, subject.aim, subject.intent.path, 1);
  subject.searched = 0;
}

/// Backs away from `ahead` and has `other` follow. Returns false if there is nowhere to back to.
bool back_out(const Rules& rules, Subject& subject, const FewCells& steps, Cell ahead, const Intent& other,
              View others) {
  const Cell here = subject.intent.path.now();
  const auto merit = [&](Cell cell) {
    return std::tuple(is_vacant(cell, others), other.path[2] != cell,
                      hash_of(subject.aim.salt, cell.x, cell.y, subject.rank.priority));
  };
  std::optional<Cell> best;
  for (const Cell cell : steps) {
    if (cell == here || cell == ahead || cell == other.path.now()) continue;
    if (!best || merit(cell) > merit(*best)) best = cell;
  }
  if (!best) return false;
  take_step(rules, subject, *best);
  subject.intent.leads = other.robot;
  return true;
}

/// The robots that can step to a cell that this one can.
class Rivals {
 public:
  Rivals(Cell here, View others) {
    for (const Intent* other : others) {
      if (manhattan(other->path.now(), here) <= 2 && size_ < rivals_.size()) rivals_[size_++] = other;
    }
  }
  View view() const { return {rivals_.data(), size_}; }

 private:
  std::array<const Intent*, 16> rivals_{};
  std::size_t size_ = 0;
};

void settle_first_step(const Rules& rules, Subject& subject, View others) {
  Intent& mine = subject.intent;
  const Cell here = mine.path.now();
  const Rivals rivals(here, others);
  if (!subject.wish) subject.wish = mine.path;
  const Path& wish = *subject.wish;

  const Intent* demand = strongest_demand(subject, rivals.view());
  mine.ballot = demand == nullptr ? subject.rank : demand->ballot;
  mine.depth = demand == nullptr ? 0 : demand->depth + 1;
  mine.leads.reset();
  mine.follows.reset();
  if (subject.cornered >= mine.ballot) {
    mine.ballot = *subject.cornered;
    return take_step(rules, subject, here);
  }

  const bool led = demand != nullptr && demand->path.next() != here && demand->leads == mine.robot;
  const bool is_early = demand != nullptr && demand->path.next() != here && !led;
  if (led) mine.follows = demand->robot;
  FewCells steps = open_steps(rules, subject, demand == nullptr || led, rivals.view());
  if (led && contains(steps, demand->path.now())) return take_step(rules, subject, demand->path.now());
  mine.follows.reset();
  if (demand != nullptr && !led && (subject.radio.is_late || mine.depth > subject.radio.longest_free_push)) {
    const FewCells shortest = towards_vacancy(rules, mine, steps, others);
    if (subject.radio.is_late || !shortest.empty()) steps = shortest;
  }
  if (steps.empty()) {
    if (is_early) {
      mine.ballot = subject.rank;
      mine.depth = 0;
    } else {
      subject.cornered = mine.ballot;
    }
    return take_step(rules, subject, here);
  }
  const bool veers = wish.moves() && wish.next() != mine.lean;
  const Cell ahead =
      veers && subject.aim.from(wish.next()) < subject.aim.from(here) ? wish.next() : mine.lean;
  if (ahead != here) {
    const Intent* other = must_let_past(rules.grid(), mine, ahead, others);
    if (other != nullptr && back_out(rules, subject, steps, ahead, *other, others)) return;
  }
  const bool resumes = demand != nullptr && subject.way_out && contains(steps, subject.way_out->next());
  if (resumes || contains(steps, wish.next())) {
    mine.path = resumes ? *subject.way_out : wish;
    subject.searched = 0;
  } else if (subject.searched != bits_of(steps, here)) {
    mine.path = best_path(rules, subject, steps, others);
    subject.searched = bits_of(steps, here);
  }
}

void revise_window(const Rules& rules, Subject& subject, View others) {
  const Cell here = subject.intent.path.now();
  FewCells steps = rules.grid().neighbours(here);
  steps.push_back(here);
  subject.intent.path =
      subject.rank.priority == kAtRest ? Path(here) : best_path(rules, subject, steps, others);
  subject.wish.reset();
}

}  // namespace

bool worth_revising(const Rules& rules, const Subject& subject, View others) {
  if (subject.rank.priority >= kCoupled) return false;
  const Path& path = subject.intent.path;
  const int to_go = subject.aim.from(path.now());
  if (to_go == 0) return path != Path(path.now());
  for (int step = 0; step < rules.horizon; ++step) {
    const bool stays_on_goal = path[step] == path[step + 1] && subject.intent.goal == path[step];
    if (!stays_on_goal && !subject.aim.is_best(path[step], path[step + 1])) return true;
  }
  if (subject.radio.leaves_gaps && !is_vacant(path.next(), others)) return true;
  return has_predictable_conflict(path, others, rules.horizon);
}

bool decide(const Rules& rules, Subject& subject, View others, Phase phase) {
  if (subject.rank.priority >= kCoupled) return false;
  const Intent before = subject.intent;
  if (phase == Phase::first_step) {
    settle_first_step(rules, subject, others);
  } else if (worth_revising(rules, subject, others)) {
    revise_window(rules, subject, others);
  }
  subject.intent.gain = subject.record - subject.aim.from(subject.intent.path[rules.horizon]);
  return subject.intent != before;
}

}  // namespace fleetpact::discof
