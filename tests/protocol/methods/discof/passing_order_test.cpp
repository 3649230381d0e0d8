#include "protocol/methods/discof/central/passing_order.hpp"

#include <catch2/catch.hpp>

#include "protocol/methods/discof/central/fleet_view.hpp"
#include "protocol/methods/discof/central/passage_queue.hpp"
#include "protocol/methods/discof/coupling/plan_execution.hpp"

namespace fleetpact::discof::central {
namespace {

constexpr RobotId kLeader{0};
constexpr RobotId kSecond{1};
constexpr Cell kCrossing{1, 1};

/// The leader has been granted the way across, and the second robot the crossing after it.
struct TwoAtACrossing {
  TwoAtACrossing() {
    order.enrol(std::array{kLeader, kSecond});
    order.hear(kLeader, at({0, 1}), Tick{0}, {}, Tick{1});
    order.hear(kSecond, at({1, 0}), Tick{0}, {}, Tick{1});
    order.review(Tick{1});
    order.grant(kLeader, kCrossing);
    order.grant(kLeader, {2, 1});
    order.grant(kSecond, kCrossing);
    queue.open(Tick{2}, at({1, 0}));
    queue.take(wire::decode<Passages>(wire::encode(order.passages_of(kSecond))));
  }

  static Report at(Cell cell, std::vector<Sighting> bodies = {}, PassageProgress progress = {}) {
    return {.cell = cell, .goal = {}, .bodies = std::move(bodies), .passages = progress};
  }

  Rules rules{std::make_shared<const Grid>(Grid::from_rows({"@.@", "...", "@.@"}))};
  PassingOrder order{rules};
  PassageQueue queue;
};

TEST_CASE_METHOD(TwoAtACrossing, "a robot waits at a vacant cell until it has seen the one before it pass") {
  CHECK(queue.awaited() == kLeader);
  queue.open(Tick{3}, at({1, 0}, {{kLeader, kCrossing, 1}}));
  CHECK_FALSE(queue.next());
  queue.open(Tick{4}, at({1, 0}, {{kLeader, {2, 1}, 1}}));
  CHECK(queue.next() == kCrossing);
  queue.open(Tick{5}, at(kCrossing));
  CHECK(queue.progress().done == 1);
}

TEST_CASE_METHOD(TwoAtACrossing, "or until the centre has that robot's report") {
  order.hear(kLeader, at({2, 1}, {}, {order.passages_of(kLeader).version, 2}), Tick{4}, {}, Tick{5});
  queue.take(order.passages_of(kSecond));
  CHECK(queue.next() == kCrossing);
}

TEST_CASE_METHOD(TwoAtACrossing, "a restart recalls the grants of those that wait for that robot") {
  const Passages before = order.passages_of(kSecond);
  order.hear(kLeader, at({0, 1}), Tick{3}, Epoch{3}, Tick{4});
  queue.take(order.passages_of(kSecond));
  queue.take(before);
  CHECK(queue.progress().version > before.version);
  CHECK_FALSE(queue.awaited());
  CHECK_FALSE(queue.next());
}

TEST_CASE_METHOD(TwoAtACrossing, "a silent robot becomes a body, and the others are planned anew") {
  for (Tick now{2}; now < Tick{20}; ++now) {
    order.hear(kSecond, at({1, 0}, {{kLeader, {0, 1}}}, queue.progress()), now - 1, {}, now);
    order.review(now);
    queue.take(order.passages_of(kSecond));
  }
  const std::map<RobotId, Report> ends = order.ends(Tick{20});
  REQUIRE(ends.size() == 1);
  CHECK(ends.at(kSecond).cell == Cell{1, 0});
  CHECK(ends.at(kSecond).can_move);
  CHECK(ends.at(kSecond).bodies == std::vector<Sighting>{{kLeader, {0, 1}}});
}

TEST_CASE("mail that decodes but makes no sense is not acted on") {
  const Rules rules(std::make_shared<const Grid>(Grid::from_rows({"...."})));
  const FleetView fleet(rules);
  CHECK(fleet.plausible(kLeader, TwoAtACrossing::at({0, 0}, {{kSecond, {1, 0}}})));
  CHECK_FALSE(fleet.plausible(kLeader, TwoAtACrossing::at({0, 0}, {{kLeader, {1, 0}}})));
  GroupPlan plan{{}, Resort::escape, {{kLeader, {1, 0}, {}}}, {{{{0, {0, 0}}}}, {}, {}}};
  CHECK(well_formed(plan, rules.grid()));
  plan.plan.steps[0].push_back({0, {2, 0}});
  CHECK_FALSE(well_formed(plan, rules.grid()));
  CHECK_THROWS_AS(wire::decode<Passages>(wire::encode(Passages{.from = {-1, 0}})), wire::Malformed);
}

}  // namespace
}  // namespace fleetpact::discof::central
