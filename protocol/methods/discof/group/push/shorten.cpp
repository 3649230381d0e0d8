#include "protocol/methods/discof/group/push/shorten.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/group/push/audit.hpp"

namespace fleetpact::discof::push {
namespace {

using Steps = std::span<const std::vector<Hop>>;

/// Each pass cuts the plan in other places, by these shares in eighths.
constexpr std::array<std::size_t, 4> kCuts{4, 3, 5, 4};

/// Ends the plan as soon as nobody is astray, and cuts out whatever leads back to an earlier position.
History without_loops(const GroupProblem& problem, History history) {
  const auto astray = [&](int member, Vertex cell) {
    return problem.members[member].goal.value_or(cell) != cell ? 1 : 0;
  };
  int left = 0;
  for (int member = 0; member < std::ssize(problem.members); ++member)
    left += astray(member, problem.members[member].start);
  std::vector<std::uint64_t> hashes{0};
  std::unordered_map<std::uint64_t, std::size_t> last_seen{{0, 0}};
  for (std::size_t at = 0; at < history.size() && left > 0; ++at) {
    std::uint64_t hash = hashes.back();
    for (const Hop& hop : history[at]) {
      hash ^= hash_of(hop.member, hop.from.x, hop.from.y) ^ hash_of(hop.member, hop.to.x, hop.to.y);
      left += astray(hop.member, hop.to) - astray(hop.member, hop.from);
    }
    last_seen[hash] = hashes.size();
    hashes.push_back(hash);
  }
  History kept;
  for (std::size_t at = last_seen[0]; at + 1 < hashes.size(); at = last_seen[hashes[at + 1]]) {
    kept.push_back(std::move(history[at]));
  }
  return kept;
}

/// Rewrites stretches of a plan so that they end in the same position, but sooner. A stretch that
/// would lose contact by it is cut in two.
class Rewriter {
 public:
  Rewriter(const GroupProblem& problem, Board& board)
      : problem_(problem), audit_(problem, board), notes_(problem.graph.size(), kNever) {}

  History pass(const History& history, std::size_t cut) {
    History shorter;
    Path cells = starts_of(problem_);
    std::vector<Steps> waiting{history};
    while (!waiting.empty()) {
      const Steps steps = waiting.back();
      waiting.pop_back();
      History rewritten = side_by_side(without_excursions(steps));
      if (steps.size() > 1 && !audit_.keeps_contact(cells, rewritten)) {
        const std::size_t first = std::max<std::size_t>(1, steps.size() * cut / 8);
        waiting.push_back(steps.subspan(first));
        waiting.push_back(steps.first(first));
        continue;
      }
      for (std::vector<Hop>& step : rewritten) {
        play(step, cells);
        shorter.push_back(std::move(step));
      }
    }
    return shorter;
  }

 private:
  static constexpr int kNever = -1;

  int& note(Vertex cell) { return notes_[problem_.graph.index(cell)]; }

  /// A member that comes back to a cell that nobody used meanwhile might as well have stayed.
  /// The note on a cell is the last hop to leave it.
  std::vector<Hop> without_excursions(Steps steps) {
    std::vector<Hop> hops;
    for (const std::vector<Hop>& step : steps) hops.insert(hops.end(), step.begin(), step.end());
    std::vector<int> left_before(hops.size());
    std::vector<int> made_before(hops.size());
    std::vector<int> last_made(problem_.members.size(), kNever);
    for (int at = 0; at < std::ssize(hops); ++at) {
      const auto [member, from, to] = hops[at];
      left_before[at] = std::exchange(note(from), at);
      made_before[at] = std::exchange(last_made[member], at);
      int& left = note(to);
      while (left != kNever && hops[left].member == kNobody) left = left_before[left];
      if (left == kNever || hops[left].member != member) continue;
      for (int& made = last_made[member]; made >= left; made = made_before[made]) hops[made].member = kNobody;
    }
    for (const Hop& hop : hops) note(hop.from) = kNever;
    std::erase_if(hops, [](const Hop& hop) { return hop.member == kNobody; });
    return hops;
  }

  /// The note on a cell is the step in which it was last left.
  History side_by_side(const std::vector<Hop>& hops) {
    History steps;
    std::vector<int> ready(problem_.members.size());
    for (const Hop& hop : hops) {
      const int step = std::max(ready[hop.member], note(hop.to));
      if (step == std::ssize(steps)) steps.emplace_back();
      steps[step].push_back(hop);
      note(hop.from) = step;
      ready[hop.member] = step + 1;
    }
    for (const Hop& hop : hops) note(hop.from) = kNever;
    return steps;
  }

  const GroupProblem& problem_;
  Audit audit_;
  std::vector<int> notes_;
};

}  // namespace

History shorten(const GroupProblem& problem, Board& board) {
  Rewriter rewriter(problem, board);
  History history = without_loops(problem, board.history());
  try {
    for (const std::size_t cut : kCuts) history = without_loops(problem, rewriter.pass(history, cut));
  } catch (const GiveUp&) {
    return history;
  }
  return history;
}

}  // namespace fleetpact::discof::push
