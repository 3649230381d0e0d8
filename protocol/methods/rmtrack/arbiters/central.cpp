#include "protocol/methods/rmtrack/arbiters/central.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "protocol/arbitration/hybrid.hpp"
#include "protocol/methods/rmtrack/arbiters/central_mail.hpp"
#include "protocol/methods/rmtrack/arbiters/tally.hpp"
#include "protocol/methods/rmtrack/control_law.hpp"

namespace fleetpact::rmtrack {
namespace {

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
    const Grant* grant = link_.standing();
    return grant != nullptr && grant->ruling ? &*grant->ruling : nullptr;
  }
  std::int64_t lag() const override { return link_.lag(); }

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
  /// What it knows of a robot beside the schedule, which may be ahead of the robot.
  struct File {
    Progress reported;
    Tick heard;
    bool has_issue = false;  ///< It has yet to report the trajectory that the schedule has for it.
    double cleared = 0;      ///< By the last ruling, on that trajectory.
  };

  bool only_advises() const { return rules_.setting.arbiter == ArbiterKind::hybrid; }
  bool is_ready() const { return restart_delay_.is_over() && ready_at_ && now() >= *ready_at_; }

  void open_tick() override {
    restart_delay_.open();
    std::int64_t lag = 0;
    for (const auto& [robot, file] : files_) lag = std::max(lag, file.reported.lag);
    // Progress is as old as the way here is long.
    lag = std::max(lag, uplink_ticks_);
    schedule_.forget_silent(now() - (only_advises() ? advised_silence(2 * lag) + 1 : forget_after(lag)));
    std::erase_if(files_, [&](const auto& file) { return !schedule_.has(file.first); });
  }

  void decide(Effects& effects) override {
    std::vector<RobotId> due;
    for (const auto& [robot, report] : reports()) {
      if (has_ruled(robot) || report.progress.robot != robot) continue;
      uplink_ticks_ = now() - origin_of(robot).tick;
      // On a slow radio the first reports come one by one, and a plan should know of them all.
      if (!ready_at_) ready_at_ = now() + uplink_ticks_;
      if (note(report)) {
        due.push_back(robot);
      } else {
        rule(robot, {}, false, effects);  // An empty grant asks for its plan record.
      }
    }
    if (is_ready()) decide_for(due, effects);
    for (const RobotId robot : due) rule(robot, grant_for(robot), false, effects);
  }

  /// Whether the schedule now has the robot as it is, or as it will be.
  bool note(const Report& report) {
    const RobotId robot = report.progress.robot;
    File& file = files_[robot];
    file.has_issue = file.has_issue && report.progress.trajectory == file.reported.trajectory &&
                     std::abs(report.progress.arc - file.reported.arc) < kTouchDepth;
    file.reported = report.progress;
    file.reported.lag = std::max(sound_lag(report.progress.lag), uplink_ticks_);
    file.heard = now();
    if (file.has_issue) {
      // It has not heard of its new trajectory yet. It has not moved, so it can still take it.
      Progress waiting = schedule_[robot].progress;
      waiting.tick = std::max(waiting.tick, report.progress.tick);
      schedule_.note(waiting);
    } else if (!schedule_.note(report)) {
      return false;
    }
    allow_for_lag(robot);
    return true;
  }

  void allow_for_lag(RobotId robot) {
    const File& file = files_.at(robot);
    if (file.reported.lag == 0) return;
    Progress progress = schedule_[robot].progress;
    progress.lag = file.reported.lag;
    schedule_.note(allowing_for_lag(std::move(progress), file.cleared, schedule_[robot].body(),
                                    rules_.setting.tick_seconds));
  }

  void decide_for(const std::vector<RobotId>& due, Effects& effects) {
    // Reports that were sent together need not come in one tick.
    const Attendance attends = [&](RobotId robot) {
      const auto found = files_.find(robot);
      if (found == files_.end() || (only_advises() && !found->second.reported.advised)) return false;
      const File& file = found->second;
      return std::ranges::binary_search(due, robot) ||
             (file.heard < now() && now() - file.heard <= file.reported.lag);
    };
    for (const RobotId robot : due) {
      if (!attends(robot)) continue;
      const Decision decision = rmtrack::decide(schedule_, robot, attends, now(), rules_);
      tally_.count(robot, decision, effects);
      schedule_.apply(decision.verdict);
      for (const Trajectory& issued : decision.verdict.trajectories) files_.at(issued.robot).has_issue = true;
    }
  }

  Grant grant_for(RobotId robot) {
    const Member& member = schedule_[robot];
    File& file = files_.at(robot);
    std::vector<Order> orders = member.list_orders();
    Grant grant{std::nullopt, edition_of(member.track->id(), member.task, orders), std::nullopt};
    if (grant.edition != file.reported.edition) grant.orders = std::move(orders);
    if (!is_ready()) return grant;
    grant.ruling = ruling_for(schedule_, robot, file.reported.trajectory);
    file.cleared = member.track->to(grant.ruling->limit);
    allow_for_lag(robot);
    return grant;
  }

  const Rules& rules_;
  RestartDelay restart_delay_;
  std::optional<Tick> ready_at_;
  std::int64_t uplink_ticks_ = 0;  ///< Of the last report.
  Schedule schedule_;
  Tally tally_;
  std::map<RobotId, File> files_;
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
