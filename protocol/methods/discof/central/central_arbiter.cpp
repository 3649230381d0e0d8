#include "protocol/methods/discof/central/central_arbiter.hpp"

#include <algorithm>
#include <ranges>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/central/groups.hpp"
#include "protocol/methods/discof/central/passing_order.hpp"
#include "protocol/methods/discof/drawing.hpp"
#include "protocol/safety/grid_ledger.hpp"
#include "protocol/safety/right_of_way.hpp"

namespace fleetpact::discof {
namespace central {
namespace {

using Robot = FleetView::Robot;

constexpr int kWindowPasses = 2;
/// Bounds the settling of first steps. Each robot has its own, or two that dither would starve all the rest.
constexpr int kDecisionsEach = 32;

/// A report, a grant, its confirmation and the follower's grant.
constexpr int kRoundsToFollow = 4;
/// In steps: robots so near each other can want the same cells in the next two ticks.
constexpr int kNear = 3;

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
    const Intent& mine = robot.intent();
    Robot* next = nullptr;
    for (Robot* other : robot.rivals) {
      const Path& theirs = other->intent().path;
      const bool is_pushed = theirs.now() == mine.path.next() || mine.leads == other->intent().robot;
      const bool is_refused = !mine.path.moves() && theirs.next() == mine.path.now() && other->decisions > 0;
      // Any other that has yet to decide is still to come, in its rank.
      if (is_pushed || (is_refused && other->intent().ballot == mine.ballot)) {
        if (next != nullptr) open.push_back(next);
        next = other;
      } else if (other->decisions > 0) {
        open.push_back(other);
      }
    }
    if (next != nullptr) open.push_back(next);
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
    if (planned_ != now()) return;
    for (const Robot* robot : fleet_.reporting()) draw_plan(rules_, robot->intent(), sketch);
    for (const PlanExecution& group : groups_.all()) draw_group(group, sketch);
  }

 private:
  void on_confirmed(RobotId robot, Effects& effects) override {
    if (const std::optional<GridLedger::Grant> next = ledger_.confirmed(robot)) grant(*next, effects);
  }

  void decide(Effects& effects) override {
    const bool is_first = planned_ != now();
    if (is_first) {
      ledger_.open({});
      review_radio();
    }
    if (order_) {
      grant_passages(is_first, effects);
    } else {
      is_first ? grant_steps(effects) : note_latecomers();
      for (const auto& [robot, report] : reports()) {
        if (!ledger_.promised(robot) && !has_ruled(robot))
          rule(robot, {.outlook = outlook_of(robot), .abstains = abstains(robot)}, false, effects);
      }
    }
    planned_ = now();
  }

  /// It grants passages while the rulings for any robot keep coming too late, and single steps otherwise.
  void review_radio() {
    constexpr std::int64_t kMostTicksToTrust = 4096;
    for (const auto& [robot, report] : reports()) {
      // At first no robot has measured anything.
      if (report.has_poor_link || (!planned_ && 2 * origin_of(robot).uplink > rules_.rounds))
        slow_until_ = now() + ticks_to_trust_;
    }
    if (now() >= slow_until_) {
      // Single steps take more traffic, which may be just what made the radio slow. So each new try waits
      // longer.
      if (order_) ticks_to_trust_ = std::min(4 * ticks_to_trust_, kMostTicksToTrust);
      order_.reset();
    } else if (!order_) {
      order_.emplace(rules_);
    }
  }

  /// A narrow channel may bring the same robots' reports after the plan in every tick, though their rulings
  /// are in time.
  void note_latecomers() {
    constexpr int kInARow = 3;
    for (const auto& [robot, report] : reports()) {
      if (view_.contains(robot) || has_ruled(robot)) continue;
      auto& [last, times] = latecomers_[robot];
      times = std::exchange(last, now()) == now() - 1 ? times + 1 : 1;
      if (times >= kInARow) slow_until_ = now() + ticks_to_trust_;
    }
  }

  /// Plans one step on from `from`, and returns the robots that want to move, the most urgent first.
  std::vector<Robot*> plan(std::map<RobotId, Report> from, bool leaves_gaps, Effects& effects) {
    view_ = std::move(from);
    fleet_.open(now(), view_, leaves_gaps);
    if (!rules_.is_hybrid) groups_.attend(now(), leaves_gaps, effects);
    std::vector<Robot*> order = fleet_.reporting();
    std::ranges::sort(order, std::greater{}, [](const Robot* robot) { return robot->state.subject().rank; });
    revise_windows(rules_, order);
    settle_first_steps(rules_, order);
    std::ranges::stable_sort(order, std::greater{},
                             [](const Robot* robot) { return robot->intent().ballot; });
    std::erase_if(order, [](const Robot* robot) { return !robot->intent().path.moves(); });
    return order;
  }

  /// Whether the robot moves in this tick only if it is granted a step now.
  bool awaits_step(RobotId robot) const {
    const auto found = reports().find(robot);
    return found != reports().end() && origin_of(robot).tick == now() && !found->second.omits_bodies &&
           found->second.passages.version == 0;
  }

  void grant_steps(Effects& effects) {
    std::map<RobotId, Report> fresh;
    std::int64_t quickest_hop = rules_.rounds;
    for (const auto& [robot, report] : reports()) {
      if (origin_of(robot).tick != now()) continue;
      quickest_hop = std::clamp<std::int64_t>(origin_of(robot).uplink, 1, quickest_hop);
      fresh.emplace_hint(fresh.end(), robot, report)->second.can_move = report.can_move && awaits_step(robot);
    }
    std::vector<GridLedger::Wish> wishes;
    for (const Robot* robot :
         plan(std::move(fresh), !rules_.lockstep || rules_.rounds < kRoundsToFollow, effects)) {
      const Intent& intent = robot->intent();
      const Report& report = *robot->report;
      if (rules_.is_hybrid) {
        rule(intent.robot, {.step = intent.path.next(), .abstains = abstains(intent.robot)}, false, effects);
        continue;
      }
      // Any other robot may still hold passages, of this arbiter or a former one, and uses them by right of
      // way.
      const Sighting self{intent.robot, report.cell, report.last_step};
      const auto may_dispute = [&](const Sighting& body) {
        return &body == &self ? !report.may_have_promised : !awaits_step(body.robot);
      };
      const Sighting* first = first_in_line(intent.path.next(), now(), self, report.bodies, may_dispute);
      const bool is_undisputed =
          occupant_of(intent.path.next(), report.bodies) != nullptr || first == nullptr || first == &self;
      wishes.push_back({intent.robot, intent.path.next(), report.bodies, is_undisputed});
    }
    for (const GridLedger::Grant& first : ledger_.open(wishes, rules_.rounds / (2 * quickest_hop)))
      grant(first, effects);
  }

  void grant(const GridLedger::Grant& grant, Effects& effects) {
    rule(grant.robot, {grant.cell, outlook_of(grant.robot)}, grant.followed, effects);
  }

  void grant_passages(bool is_first, Effects& effects) {
    constexpr std::int64_t kMostStepsAtOnce = 8;
    std::vector<RobotId> heard;
    for (const auto& [robot, report] : reports()) {
      if (has_ruled(robot) || !fleet_.plausible(robot, report)) continue;
      heard.push_back(robot);
    }
    order_->enrol(heard);
    for (const RobotId robot : heard)
      order_->hear(robot, reports().at(robot), origin_of(robot).tick, origin_of(robot).life, now());
    if (is_first) order_->review(now());
    const std::int64_t steps = is_first ? std::min(kMostStepsAtOnce, planned_ ? now() - *planned_ : 1) : 0;
    for (std::int64_t step = 0; step < steps; ++step) {
      std::unordered_set<Cell> taken;
      for (const Robot* robot : plan(order_->ends(now()), /*leaves_gaps=*/true, effects)) {
        const Cell next = robot->intent().path.next();
        if (occupant_of(next, robot->report->bodies) == nullptr && taken.insert(next).second)
          order_->grant(robot->intent().robot, next);
      }
    }
    for (const RobotId robot : heard)
      rule(
          robot,
          {.outlook = outlook_of(robot), .passages = order_->passages_of(robot), .abstains = abstains(robot)},
          false, effects);
  }

  bool abstains(RobotId robot) const {
    if (!rules_.is_hybrid) return false;
    if (!order_ && !view_.contains(robot)) return true;
    const Report& report = reports().at(robot);
    return std::ranges::any_of(report.bodies, [&](const Sighting& body) {
      return manhattan(body.cell, report.cell) <= kNear &&
             !(order_ ? order_->is_heard(body.robot) : view_.contains(body.robot));
    });
  }

  std::optional<Outlook> outlook_of(RobotId id) {
    const Robot* robot = fleet_.find(id);
    return robot == nullptr || rules_.is_hybrid ? std::nullopt : robot->state.outlook();
  }

  const Rules& rules_;
  std::map<RobotId, Report> view_;  ///< What it last planned from.
  FleetView fleet_;
  Groups groups_;
  GridLedger ledger_;
  std::optional<PassingOrder> order_;  ///< While the radio is slow.
  std::optional<Tick> planned_;
  std::map<RobotId, std::pair<Tick, int>>
      latecomers_;  ///< When each last missed the plan, and how often in a row.
  Tick slow_until_;
  std::int64_t ticks_to_trust_ = 16;
};

}  // namespace
}  // namespace central

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<central::Centre>(rules, epoch);
}

}  // namespace fleetpact::discof
