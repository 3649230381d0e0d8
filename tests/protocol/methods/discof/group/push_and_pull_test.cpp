#include "protocol/methods/discof/group/push_and_pull.hpp"

#include <catch2/catch.hpp>

#include "protocol/methods/discof/group/push/rotate.hpp"
#include "protocol/methods/discof/group/push/subproblems.hpp"
#include "protocol/methods/discof/group/push/swap.hpp"
#include "tests/protocol/methods/discof/group/instances.hpp"
#include "tests/protocol/methods/discof/group/validator.hpp"

namespace fleetpact::discof::testing {
namespace {

using Kind = Solution::Kind;
using Range = std::optional<int>;

/// The plan for a solvable instance, which must be valid and never out of contact.
JointPlan solved(const Instance& instance, Range range) {
  INFO("range " << range.value_or(0) << "\n" << picture(instance));
  const Solution solution = push_and_pull(instance.problem(range));
  REQUIRE(solution.kind == Kind::solved);
  const std::string fault = fault_in(instance.problem(range), solution.plan);
  INFO(fault);
  REQUIRE(fault.empty());
  REQUIRE(solution.plan.out_of_contact.empty());
  return solution.plan;
}

Kind verdict(const Instance& instance) {
  const Kind kind = push_and_pull(instance.problem(2)).kind;
  REQUIRE(proved_unsolvable(instance.problem(2)) == (kind == Kind::unsolvable));
  return kind;
}

Grid room(int side) { return Grid::from_rows(std::vector(side, std::string(side, '.'))); }

/// The wall of a room, with a dead end of `tail` cells on it.
Grid ring(int side, int tail) {
  std::vector<std::string> rows(side, "." + std::string(side - 2, '@') + ".");
  rows.front() = rows.back() = std::string(side, '.');
  for (std::string& row : rows) row += std::string(tail, &row == &rows[1] ? '.' : '@');
  return Grid::from_rows(rows);
}

TEST_CASE("Push and Pull agrees with exhaustive search", "[group]") {
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    const Instance instance = small_instance(seed, 2);
    // A plan that passes the validator is its own proof.
    const Kind kind = verdict(instance);
    if (kind == Kind::solved) {
      solved(instance, 2);
      solved(instance, {});
    } else {
      INFO(picture(instance));
      REQUIRE_FALSE(solvable(instance));
    }
    if (kind == Kind::unsolvable) ++proofs;
  }
  CHECK(proofs > 500);
}

TEST_CASE("Push and Pull undoes any shuffle of a crowded maze or ring, in contact", "[group]") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Grid grid = seed % 5 == 0 ? ring(3 + random.below(4), random.below(3))
                              : grown_grid(random, 9, 12 + random.below(16U), seed % 2 == 0 ? 0.0 : 0.1);
    const std::size_t most = grid.free_cells().size() - 2;
    const int range = 2 + random.below(3);
    Instance instance = shuffled_instance(random, std::move(grid), most - random.below(6U), range, 3000);
    const int aimless = random.below(4);
    for (Member& member : instance.members) {
      if (random.below(4) < aimless) member.goal.reset();
    }
    solved(instance, range);
  }
}

TEST_CASE("Swap exchanges any two neighbours of one subproblem, and nobody else", "[group]") {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    Instance instance{grown_grid(random, 4 + random.below(3), 6 + random.below(8U), 0.15), {}};
    push::Path cells = instance.grid.free_cells();
    random.shuffle(cells);
    cells.resize(cells.size() - 2 - random.below(2U));
    for (const Cell cell : cells) instance.members.push_back({cell, std::nullopt, false});
    const GroupProblem problem = instance.problem({});
    push::Board board(problem, {});
    if (!push::single_cycle(instance.grid, cells[0]).empty()) continue;
    const push::Subproblems subproblems(board, cells[0]);
    INFO(picture(instance));
    for (const Cell here : cells) {
      for (const Cell next : instance.grid.neighbours(here)) {
        if (board.is_vacant(next)) continue;
        CAPTURE(board.occupant(here), board.occupant(next));
        const bool alike = subproblems.assignment(here, cells) == subproblems.assignment(next, cells);
        push::Path expected = cells;
        if (alike) std::swap(expected[board.occupant(here)], expected[board.occupant(next)]);
        push::Pull pull(board, {});
        REQUIRE(push::swap(board, pull, std::array{here, next}) == alike);
        REQUIRE(board.cells() == expected);
        board.take_back(0);
      }
    }
  }
}

TEST_CASE("members swap across one that is confined to the junction between them", "[group]") {
  solved(drawn({"@a@.", "bcde", "@@@."}, {"@b@.", "acde", "@@@."}), 2);
}

TEST_CASE("two members swap on a full cycle whose vacant cells lie in two dead ends", "[group]") {
  solved(drawn({"b@.", ".ae", "@cd"}, {"b@.", ".ae", "@dc"}), 2);
}

TEST_CASE("members without goals are shared out between the sides of a goal", "[group]") {
  solved(drawn({"@.@@@", "ed.c@", "@@@fa", "@@@b@"}, {"@e@@@", "dc.b@", "@@@.a", "@@@.@"}), {});
  solved(drawn({".c@@", "b.ed", "@@af"}, {"..@@", "e.fd", "@@a."}), {});
}

TEST_CASE("a finished member is fetched, moved and put back", "[group]") {
  Instance lane = drawn({"ab.......c..", "@@@@@@@@@.@@"}, {"ba.......c..", "@@@@@@@@@.@@"});
  lane.members[2].finished = true;
  CHECK(solved(lane, 2).finished_after[2] == 0);
}

TEST_CASE("Push and Pull proves what cannot be done", "[group]") {
  CHECK(verdict(drawn({"a.@.."}, {"..@.a"})) == Kind::unsolvable);
  CHECK(verdict(drawn({"ab..."}, {"b...a"})) == Kind::unsolvable);
  CHECK(verdict(drawn({"ab."}, {"b.a"})) == Kind::unsolvable);
  CHECK(verdict(drawn({"ab"}, {"ba"})) == Kind::unsolvable);
  CHECK(verdict(drawn({"acb", "@.@"}, {"bca", "@.@"})) == Kind::unsolvable);
  CHECK(verdict(drawn({"abc.", ".@@.", "...."}, {"bac.", ".@@.", "...."})) == Kind::unsolvable);
  // No room for b, wherever it goes.
  CHECK(verdict(drawn({"abc.."}, {"..ac."})) == Kind::unsolvable);
}

TEST_CASE("Push and Pull claims no proof where a full cycle could turn at once", "[group]") {
  CHECK(verdict(drawn({"ab", "dc"}, {"da", "cb"})) == Kind::gave_up);
  CHECK(verdict(drawn({"ab..", "dc@@"}, {"da..", "cb@@"})) == Kind::gave_up);
}

TEST_CASE("Push and Pull gives up at its limits", "[group]") {
  const Instance bay = drawn({"ab......", "@@@@@@.@"}, {"ba......", "@@@@@@.@"});
  solved(bay, 2);
  CHECK(push_and_pull(bay.problem(2), {.budget = 30}).kind == Kind::gave_up);
  CHECK(push_and_pull(bay.problem(2), {.moves = 10}).kind == Kind::gave_up);
}

TEST_CASE("a group that starts apart lists the steps until it has met", "[group]") {
  const Instance apart = drawn({"a......b", "@@@.@@@@"}, {"b......a", "@@@.@@@@"});
  const Solution solution = push_and_pull(apart.problem(2));
  REQUIRE(solution.kind == Kind::solved);
  CHECK(fault_in(apart.problem({}), solution.plan).empty());
  CHECK(solution.plan.out_of_contact == std::vector<std::uint32_t>{0, 1, 2, 3});
}

TEST_CASE("plans are short, and independent moves go side by side", "[group]") {
  CHECK(solved(drawn({"a.....", "b....."}, {".....a", ".....b"}), {}).steps.size() == 5);
  CHECK(solved(drawn({"a.....", "b....."}, {".....a", ".....b"}), 2).steps.size() <= 6);
  const std::string wall = "@@.@" + std::string(16, '@');
  const Instance lane = drawn({wall, wall, "........abcd........"}, {wall, wall, "........dc........ba"});
  CHECK(solved(lane, 2).steps.size() <= 100);
  Random random(1);
  CHECK(solved(shuffled_instance(random, room(6), 34, 2, 100'000), 2).steps.size() <= 500);
}

TEST_CASE("Push and Pull takes a large group to far goals in contact", "[group]") {
  Random random(1);
  Instance instance = shuffled_instance(random, grown_grid(random, 40, 1100, 0.3), 40, 2, 0);
  std::vector<Cell> goals = instance.grid.free_cells();
  random.shuffle(goals);
  for (std::size_t at = 0; at < instance.members.size(); ++at) instance.members[at].goal = goals[at];
  const JointPlan plan = solved(instance, 2);
  CHECK(plan.steps.size() <= 1500);
  CHECK(push_and_pull(instance.problem(2)).plan.steps == plan.steps);
}

}  // namespace
}  // namespace fleetpact::discof::testing
