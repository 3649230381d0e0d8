#include "protocol/methods/precedence/arbiters/central.hpp"

#include <algorithm>
#include <map>

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/precedence/arbiters/board.hpp"
#include "protocol/methods/precedence/arbiters/in_flight.hpp"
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
  struct File {
    InFlight in_flight;
    Tick heard;
    std::int64_t lag = 0;
  };

  /// Then it leaves the robots that it has no dealings with to their neighbours.
  bool only_advises() const { return rules_.setting.arbiter == ArbiterKind::hybrid; }

  void decide(Effects& effects) override {
    for (const auto& [robot, report] : reports()) {
      if (!has_ruled(robot) && !take(robot, report)) rule(robot, {report.progress.course}, false, effects);
    }
    review_silence();
    revise(effects);
  }

  /// Whether the board has it now.
  bool take(RobotId robot, const Report& report) {
    if (!report.heeds) return false;
    File& file = files_[robot];
    file.heard = now();
    file.lag = sound_lag(report.lag);
    const Origin& origin = origin_of(robot);
    file.in_flight.note(report.progress, origin.ruled_on, origin.tick - rules_.lapse(2 * file.lag));
    Progress progress = report.progress;
    if (!only_advises()) progress.hold = file.in_flight.hold(progress.hold);
    return board_.hear(robot, progress, report.course, now());
  }

  void review_silence() {
    std::int64_t lag = 0;
    for (auto entry = files_.begin(); entry != files_.end();) {
      const File& file = entry->second;
      const bool is_silent = now() - file.heard >
                             (only_advises() ? advised_silence(file.lag, rules_.period) : board_.patience());
      if (!is_silent) lag = std::max(lag, file.lag);
      if (is_silent && only_advises()) board_.forget(entry->first);
      entry = is_silent ? files_.erase(entry) : std::next(entry);
    }
    board_.expect_lag(lag);
    if (only_advises()) return;
    for (const auto& [robot, report] : reports()) {
      for (const Sighting& body : report.bodies) board_.see(body, now());
    }
    board_.presume_stopped(now());
  }

  void revise(Effects& effects) {
    View view = board_.view(now());
    for (Traveller& robot : view.robots) {
      const auto file = files_.find(robot.id);
      if (has_ruled(robot.id) || file == files_.end() || file->second.in_flight.is_rerouting())
        robot.deafen();
    }
    Decision decision = precedence::decide(view, rules_);
    const int reversed = board_.adopt(decision.orders);
    // Advice counts when a robot concedes by it.
    if (reversed > 0 && !only_advises()) effects.count(counters::kReversals, reversed);
    board_.note_failures(decision, now());
    for (auto& [robot, reroute] : decision.reroutes) files_.at(robot).in_flight.reroute(std::move(reroute));
    std::vector<std::vector<AdvisedOrder>> advice = orders_to_advise(view, decision.orders);
    for (std::size_t index = 0; index < view.robots.size(); ++index) {
      const Traveller& robot = view.robots[index];
      if (!reports().contains(robot.id) || has_ruled(robot.id)) continue;
      Grant grant = decision.grants[index];
      if (sees_stranger(robot.id)) grant.hold = std::min(grant.hold, robot.progress.hold);
      Ruling ruling = files_.at(robot.id).in_flight.ruling(origin_of(robot.id).tick, grant);
      board_.grant(robot.id, ruling.grant->hold);
      ruling.orders = std::move(advice[index]);
      ruling.covers_neighbours = only_advises() && knows_neighbours_of(robot.id);
      rule(robot.id, std::move(ruling), false, effects);
    }
  }

  /// By robot, for its crossings with those that it senses.
  std::vector<std::vector<AdvisedOrder>> orders_to_advise(const View& view,
                                                          const std::vector<Order>& orders) const {
    std::vector<std::vector<AdvisedOrder>> advice(view.robots.size());
    for (std::size_t crossing = 0; only_advises() && crossing < orders.size(); ++crossing) {
      for (std::uint8_t side = 0; side < 2 && orders[crossing]; ++side) {
        const std::size_t robot = view.crossings[crossing].robots[side];
        const auto report = reports().find(view.robots[robot].id);
        const Concession name = board_.concession(crossing, 1 - side);
        if (report != reports().end() &&
            std::ranges::binary_search(report->second.bodies, name.to, {}, &Sighting::id))
          advice[robot].push_back({name.to, name.course, name.section, orders[crossing] == side});
      }
    }
    return advice;
  }

  bool knows_neighbours_of(RobotId robot) const {
    return std::ranges::all_of(reports().at(robot).bodies,
                               [&](const Sighting& body) { return board_.progress_of(body.id) != nullptr; });
  }

  /// A stranger may still drive on a grant from this arbiter's former self.
  bool sees_stranger(RobotId robot) const {
    return std::ranges::any_of(reports().at(robot).bodies,
                               [&](const Sighting& body) { return board_.is_stranger(body.id, now()); });
  }

  const Rules& rules_;
  Board board_;
  std::map<RobotId, File> files_;  ///< Of the robots that are not silent.
};

}  // namespace

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<Centre>(rules, epoch);
}

}  // namespace fleetpact::precedence
