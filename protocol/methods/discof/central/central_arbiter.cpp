#include "protocol/methods/discof/central/central_arbiter.hpp"

#include <algorithm>
#include <ranges>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/central/groups.hpp"
#include "protocol/methods/discof/drawing.hpp"
#include "protocol/safety/grid_ledger.hpp"

namespace fleetpact::discof {
namespace central {
namespace {

using Robot = FleetView::Robot;

constexpr int kWindowPasses = 2;
/// Bounds the settling of first steps. Each robot has its own, or two that dither would starve all the rest.
constexpr int kDecisionsEach = 32;

void revise_windows(const Rules& rules, const std::vector<Robot*>& by_rank) {
  for (int pass = 0; pass < kWindowPasses; ++pass) {
    for (Robot* robot : std::views::reverse(by_rank)) {
      decide(rules, robot->state.subject(), robot->view, Phase::window);
    }
  }
}

/// Depth first, so that the chain which one robot sets off is over before a lesser robot decides.
void settle_first_steps(const Rules& rules, const std::vector<Robot*>& by_rank) {
  std::vector<Robot*> open(by_rank.rbegin(), by_rank.rend());
  for (Robot* robot : by_rank) robot->decisions = 0;
  while (!open.empty()) {
    Robot& robot = *open.back();
    open.pop_back();
    const bool changed = ++robot.decisions <= kDecisionsEach &&
                         decide(rules, robot.state.subject(), robot.view, Phase::first_step);
    if (!changed) continue;
    for (Robot* other : robot.near) {
      if (other->report != nullptr && manhattan(other->report->cell, robot.report->cell) <= 2)
        open.push_back(other);
    }
  }
}

class Centre final : public CentralArbiter<Report, Ruling> {
 public:
  Centre(const Rules& rules, Epoch epoch)
      : CentralArbiter(epoch, rules.rounds),
        rules_(rules),
        fleet_(rules),
        groups_(rules, fleet_),
        ledger_(rules.lockstep) {}

  void sketch(Sketch& sketch) const override {
    if (!decided_) return;
    for (const Robot* robot : fleet_.reporting()) draw_plan(rules_, robot->intent(), sketch);
    for (const PlanExecution& group : groups_.all()) draw_group(group, sketch);
  }

 private:
  void open_tick() override { decided_ = false; }

  void on_confirmed(RobotId robot, Effects& effects) override {
    if (const std::optional<GridLedger::Grant> next = ledger_.confirmed(robot)) grant(*next, effects);
  }

  void decide(Effects& effects) override {
    if (!std::exchange(decided_, true)) plan_step(effects);
    refuse_the_rest(effects);
  }

  void plan_step(Effects& effects) {
    fleet_.open(now(), reports());
    groups_.attend(now(), effects);
    std::vector<Robot*> order = fleet_.reporting();
    std::ranges::sort(order, std::greater{}, [](const Robot* robot) { return robot->state.subject().rank; });
    revise_windows(rules_, order);
    settle_first_steps(rules_, order);

    std::ranges::stable_sort(order, std::greater{},
                             [](const Robot* robot) { return robot->intent().ballot; });
    std::vector<GridLedger::Wish> wishes;
    for (const Robot* robot : order) {
      const Intent& intent = robot->intent();
      if (intent.path.moves()) wishes.push_back({intent.robot, intent.path.next(), robot->report->bodies});
    }
    for (const GridLedger::Grant& first : ledger_.open(wishes)) grant(first, effects);
  }

  void grant(const GridLedger::Grant& grant, Effects& effects) {
    rule(grant.robot, {grant.cell, outlook_of(grant.robot)}, grant.followed, effects);
  }

  void refuse_the_rest(Effects& effects) {
    for (const auto& [robot, report] : reports()) {
      if (!ledger_.promised(robot) && !has_ruled(robot))
        rule(robot, {std::nullopt, outlook_of(robot)}, false, effects);
    }
  }

  std::optional<Outlook> outlook_of(RobotId id) {
    const Robot* robot = fleet_.find(id);
    return robot == nullptr ? std::nullopt : robot->state.outlook();
  }

  const Rules& rules_;
  FleetView fleet_;
  Groups groups_;
  GridLedger ledger_;
  bool decided_ = false;
};

}  // namespace
}  // namespace central

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<central::Centre>(rules, epoch);
}

}  // namespace fleetpact::discof
