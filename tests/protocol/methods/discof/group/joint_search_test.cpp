#include "protocol/methods/discof/group/joint_search.hpp"

#include <catch2/catch.hpp>

#include "tests/protocol/methods/discof/group/instances.hpp"
#include "tests/protocol/methods/discof/group/validator.hpp"

namespace fleetpact::discof::testing {
namespace {

using Kind = Solution::Kind;

TEST_CASE("the validator finds each kind of fault", "[group]") {
  const Instance room = drawn({"ab...", "cd..@"}, {".ab..", "....@"});
  const auto fault = [&](std::vector<GroupStep> steps, std::vector<std::uint32_t> excused = {}) {
    return fault_in(room.problem(2), {std::move(steps), {4, 0, 0, 0}, std::move(excused)});
  };
  const GroupStep follow{{0, {1, 0}}, {1, {2, 0}}};
  CHECK(fault({follow}).empty());
  CHECK(fault({}) == "a goal is missed");
  CHECK(fault({{}, follow}) == "a step is empty");
  CHECK(fault({{{1, {2, 0}}, {1, {2, 0}}}}) == "a mover is wrong");
  CHECK(fault({{{1, {3, 0}}}}) == "a move is illegal");
  CHECK(fault({{{0, {0, -1}}}}) == "a move is illegal");
  CHECK(fault({{{0, {1, 0}}}}) == "moves collide or form a cycle");
  CHECK(fault({{{0, {1, 0}}, {1, {0, 0}}}}) == "moves collide or form a cycle");
  CHECK(fault({{{0, {1, 0}}, {1, {1, 1}}, {3, {0, 1}}, {2, {0, 0}}}}) == "moves collide or form a cycle");
  const std::vector<GroupStep> stroll{follow, {{1, {3, 0}}}, {{1, {4, 0}}}, {{1, {3, 0}}}, {{1, {2, 0}}}};
  CHECK(fault(stroll) == "contact is lost");
  CHECK(fault(stroll, {2}).empty());
}

TEST_CASE("the joint search agrees with exhaustive search", "[group]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Instance instance = small_instance(seed, 2);
    const bool possible = solvable(instance);
    for (const std::optional<int> range : {std::optional<int>{}, std::optional{2}}) {
      CAPTURE(seed, range.has_value());
      INFO(picture(instance));
      const Solution solution = joint_search(instance.problem(range), {.budget = 10'000});
      if (solution.kind == Kind::solved) REQUIRE(fault_in(instance.problem(range), solution.plan).empty());
      if (solution.kind == Kind::unsolvable) REQUIRE_FALSE(possible);
      if (!range && possible && instance.members.size() <= 2) REQUIRE(solution.kind == Kind::solved);
    }
  }
}

TEST_CASE("the joint search claims a proof only when nothing hid a solution", "[group]") {
  const Instance lane = drawn({"a.b.."}, {"b.a.."});
  CHECK(joint_search(lane.problem({}), {}).kind == Kind::unsolvable);
  CHECK(joint_search(lane.problem({}), {.budget = 4}).kind == Kind::gave_up);
  CHECK(joint_search(lane.problem(2), {}).kind == Kind::gave_up);

  const Instance bay = drawn({"a.b", "@.@"}, {"b.a", "@.@"});
  CHECK(joint_search(bay.problem(2), {}).kind == Kind::solved);
  CHECK(joint_search(bay.problem({}), {.avoid = {{1, 1}}}).kind == Kind::gave_up);

  const Instance wheel = drawn({"ab", "dc"}, {"da", "cb"});
  CHECK(joint_search(wheel.problem({}), {}).kind == Kind::gave_up);
}

TEST_CASE("an escape ends once the members have passed each other", "[group]") {
  const Instance lane = drawn({"..........ab..........", "@@@@@@@.@@@@@@@@@@@@@@"},
                              {"b....................a", "@@@@@@@.@@@@@@@@@@@@@@"});
  const std::vector<int> within{10, 10};
  const Solution escape = joint_search(lane.problem(2), {.within = within});
  REQUIRE(escape.kind == Kind::solved);
  CHECK(fault_in(lane.problem(2), escape.plan, within).empty());
  CHECK(escape.plan.steps.size() <= 10);
}

TEST_CASE("the joint search takes a group to far goals in contact", "[group]") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Instance instance = shuffled_instance(random, grown_grid(random, 60, 2500, 0.5), 12, 3, 0);
    std::vector<Cell> goals = instance.grid.free_cells();
    random.shuffle(goals);
    for (std::size_t at = 0; at < instance.members.size(); ++at) instance.members[at].goal = goals[at];
    const Solution solution = joint_search(instance.problem(3), {});
    REQUIRE(solution.kind == Kind::solved);
    CHECK(fault_in(instance.problem(3), solution.plan).empty());
  }
}

}  // namespace
}  // namespace fleetpact::discof::testing
