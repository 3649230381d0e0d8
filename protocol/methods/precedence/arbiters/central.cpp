#include "protocol/methods/precedence/arbiters/central.hpp"

#include <algorithm>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/precedence/arbiters/board.hpp"
#include "protocol/safety/braking.hpp"

namespace fleetpact::precedence {
namespace {

/// After this many ticks without a grant, any robot's hold has lapsed and its body has stopped.
std::int64_t ticks_to_standstill(const Rules& rules) {
  std::size_t braking = 0;
  for (const Body& body : rules.setting.bodies) {
    braking = std::max(braking, Dynamics(body, rules.setting.tick_seconds).most_braking_moves());
  }
  return rules.lapse() + static_cast<std::int64_t>(braking);
}

class Centre final : public CentralArbiter<Report, Ruling> {
 public:
  Centre(const Rules& rules, Epoch epoch)
      : CentralArbiter(epoch, rules.setting.rounds),
        rules_(rules),
        board_(rules, ticks_to_standstill(rules)) {}

 private:
  void decide(Effects& effects) override {
    take_reports(effects);
    revise(effects);
  }

  void take_reports(Effects& effects) {
    for (const auto& [robot, report] : reports()) {
      if (!has_ruled(robot) && !board_.hear(robot, report.progress, report.course, now())) {
        rule(robot, {report.progress.course}, false, effects);
      }
    }
    for (const auto& [robot, report] : reports()) {
      for (const Sighting& body : report.bodies) board_.see(body, now());
    }
    board_.presume_stopped(now());
  }

  void revise(Effects& effects) {
    View view = board_.view(now());
    for (Traveller& robot : view.robots) {
      if (has_ruled(robot.id)) robot.deafen();
    }
    Decision decision = precedence::decide(view, rules_);
    if (const int reversed = board_.adopt(decision.orders)) effects.count(counters::kReversals, reversed);
    board_.note_failures(decision, now());
    for (std::size_t index = 0; index < view.robots.size(); ++index) {
      const Traveller& robot = view.robots[index];
      if (!robot.listens) continue;
      Ruling ruling{robot.progress.course, decision.grants[index]};
      if (auto reroute = decision.reroutes.extract(robot.id)) ruling.reroute = std::move(reroute.mapped());
      if (sees_stranger(robot.id)) ruling.grant->hold = std::min(ruling.grant->hold, robot.progress.hold);
      board_.grant(robot.id, ruling.grant->hold);
      rule(robot.id, std::move(ruling), false, effects);
    }
  }

  /// A stranger may still drive on a grant from this arbiter's former self.
  bool sees_stranger(RobotId robot) const {
    return std::ranges::any_of(reports().at(robot).bodies,
                               [&](const Sighting& body) { return board_.is_stranger(body.id, now()); });
  }

  const Rules& rules_;
  Board board_;
};

}  // namespace

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<Centre>(rules, epoch);
}

}  // namespace fleetpact::precedence
