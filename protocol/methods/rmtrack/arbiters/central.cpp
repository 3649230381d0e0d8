#include "protocol/methods/rmtrack/arbiters/central.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/rmtrack/arbiters/tally.hpp"
#include "protocol/methods/rmtrack/control_law.hpp"

namespace fleetpact::rmtrack {
namespace {

struct Grant {
  std::optional<Ruling> ruling;
  std::uint64_t edition = 0;  ///< Of the robot's plan record as the arbiter has it, or 0.
  /// If that is not the robot's edition. It keeps them for an arbiter that restarts.
  std::optional<std::vector<Order>> orders;

  static auto fields(auto& self, auto&& visit) { return visit(self.ruling, self.edition, self.orders); }
};

class Link final : public RobotArbiter {
 public:
  Link(const Rules& rules, Epoch epoch) : link_(epoch, rules.setting.rounds) {}

  void submit(Tick tick, Submission own, Effects& effects) override {
    Report report{std::move(own.progress)};
    report.progress.edition = edition_of(own.track->id(), *own.task, orders_);
    if (report.progress.edition != filed_) report.record = {own.track->trajectory(), *own.task, orders_};
    link_.submit(tick, std::move(report), effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    link_.hear(round, inbox, effects);
    const Grant* grant = link_.ruling();
    if (grant == nullptr) return;
    filed_ = grant->edition;
    if (grant->orders) orders_ = *grant->orders;
  }

  const Ruling* ruling() const override {
    const Grant* grant = link_.ruling();
    return grant != nullptr && grant->ruling ? &*grant->ruling : nullptr;
  }

  void sketch(Sketch& sketch) const override { link_.sketch(sketch); }

 private:
  CentralLink<Report, Grant> link_;
  std::vector<Order> orders_;
  std::uint64_t filed_ = 0;
};

class Centre final : public CentralArbiter<Report, Grant> {
 public:
  Centre(const Rules& rules, Epoch epoch)
      : CentralArbiter(epoch, rules.setting.rounds),
        rules_(rules),
        restart_delay_(epoch),
        schedule_(rules.tracks) {}

 private:
  void open_tick() override {
    restart_delay_.open();
    schedule_.forget_silent(now() - kForgetAfter);
  }

  void decide(Effects& effects) override {
    std::set<RobotId> attending;
    for (const auto& [robot, report] : reports()) {
      if (has_ruled(robot) || report.progress.robot != robot) continue;
      if (note(report)) {
        attending.insert(robot);
      } else {
        rule(robot, {}, false, effects);  // An empty grant asks for its plan record.
      }
    }
    if (restart_delay_.is_over()) decide_for(attending, effects);
    for (const RobotId robot : attending) rule(robot, grant_for(robot), false, effects);
  }

  /// Whether the schedule now has the robot as it is.
  bool note(const Report& report) {
    const RobotId robot = report.progress.robot;
    const auto issued = unheard_.find(robot);
    if (issued == unheard_.end() || !schedule_.has(robot) || report.progress.trajectory != issued->second) {
      unheard_.erase(robot);
      return schedule_.note(report);
    }
    // It has missed its new trajectory. Without a ruling it has not moved, so it can still take it.
    Progress waiting = schedule_[robot].progress;
    waiting.tick = now();
    return schedule_.note(waiting);
  }

  void decide_for(const std::set<RobotId>& attending, Effects& effects) {
    const Attendance attends = [&](RobotId robot) { return attending.contains(robot); };
    for (const RobotId robot : attending) {
      const Decision decision = rmtrack::decide(schedule_, robot, attends, now(), rules_);
      tally_.count(robot, decision, effects);
      schedule_.apply(decision.verdict);
    }
  }

  Grant grant_for(RobotId robot) {
    const Member& member = schedule_[robot];
    const Progress& reported = reports().at(robot).progress;
    std::vector<Order> orders = member.list_orders();
    Grant grant{std::nullopt, edition_of(member.track->id(), member.task, orders), std::nullopt};
    if (grant.edition != reported.edition) grant.orders = std::move(orders);
    if (restart_delay_.is_over()) grant.ruling = ruling_for(schedule_, robot, reported.trajectory);
    if (member.track->id() != reported.trajectory) unheard_[robot] = reported.trajectory;
    return grant;
  }

  const Rules& rules_;
  RestartDelay restart_delay_;
  Schedule schedule_;
  Tally tally_;

  /// For each robot that has yet to report the trajectory that it was issued, the one that it had.
  std::map<RobotId, TrajectoryId> unheard_;
};

}  // namespace

std::unique_ptr<Mind> central_arbiter(const Rules& rules, Epoch epoch) {
  return std::make_unique<Centre>(rules, epoch);
}

std::unique_ptr<RobotArbiter> central_link(const Rules& rules, Epoch epoch) {
  return std::make_unique<Link>(rules, epoch);
}

std::string kind_of_central_mail(const Message& message) {
  return central::kind_of<Report, Grant>(message, "ruling");
}

}  // namespace fleetpact::rmtrack
