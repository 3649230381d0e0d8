#include "protocol/methods/precedence/arbiters/jam_negotiation.hpp"

#include <algorithm>

namespace fleetpact::precedence {
namespace {

/// Rounds that the proposer waits for an answer.
constexpr std::int64_t kPatience = 16;
/// Talks take in no more bystanders once they have this many robots, and no more of any kind at the second.
constexpr std::size_t kMostWithBystanders = 12;
constexpr std::size_t kMostRobots = 48;

Point place_of(const Report& report) { return path_of(*report.course).pose_at(report.progress.at).position; }

}  // namespace

JamNegotiation::JamNegotiation(const Rules& rules, RobotId self, Epoch epoch,
                               std::function<JamReport()> make_report)
    : rules_(rules),
      self_(self),
      make_report_(std::move(make_report)),
      consensus_(self, epoch, {rules.setting.rounds, kPatience}) {}

void JamNegotiation::set_clock(Tick tick, Round round) {
  tick_ = tick;
  consensus_.set_time(tick, round);
}

/// Every robot in the talks relays every report, so it names only the nearest bodies at rest.
JamReport JamNegotiation::brief_report() const {
  constexpr std::size_t kMostBodies = 6;
  JamReport told = make_report_();
  std::vector<Sighting>& bodies = told.report.bodies;
  const Point here = place_of(told.report);
  std::erase_if(bodies, [](const Sighting& body) { return body.moving; });
  std::ranges::sort(bodies, {}, [&](const Sighting& body) { return distance(here, body.pose.position); });
  bodies.resize(std::min(bodies.size(), kMostBodies));
  return told;
}

void JamNegotiation::propose() {
  if (consensus_.promised() || tick_ - last_closed_ < rules_.period * (std::int64_t{2} << fruitless_)) return;
  // The older talks win, so that those which take several ticks are not cut short for ever.
  consensus_.propose({-tick_.value, self_}, brief_report());
}

void JamNegotiation::withdraw() {
  if (consensus_.promised() && consensus_.promised()->proposer == self_) consensus_.conclude({});
}

void JamNegotiation::receive(const Packet& packet) {
  if (const auto invitation = consensus_.invitation(packet))
    consensus_.promise(invitation->ballot, brief_report());
  if (auto outcome = consensus_.receive(packet)) close(std::move(outcome->verdict));
}

void JamNegotiation::close(Reroutes verdict) {
  constexpr int kMostDoublings = 5;
  fruitless_ = verdict.empty() ? std::min(fruitless_ + 1, kMostDoublings) : 0;
  last_closed_ = tick_;
  if (auto own = verdict.extract(self_)) reroute_ = std::move(own.mapped());
}

/// Those that are waited for, and then the nearest bodies at rest, which may have to make room.
std::vector<RobotId> JamNegotiation::whom_to_call(const std::map<RobotId, JamReport>& heard) const {
  const std::vector<RobotId>& called = consensus_.called();
  std::vector<RobotId> more;
  const auto call = [&](RobotId robot, std::size_t most) {
    if (robot != self_ && called.size() + more.size() < most && std::ranges::count(called, robot) == 0 &&
        std::ranges::count(more, robot) == 0) {
      more.push_back(robot);
    }
  };
  const Point here = place_of(heard.at(self_).report);
  std::vector<std::pair<double, RobotId>> bystanders;
  for (const auto& [robot, told] : heard) {
    if (told.waits_for) call(*told.waits_for, kMostRobots);
    for (const Sighting& body : told.report.bodies) {
      bystanders.emplace_back(distance(here, body.pose.position), body.id);
    }
  }
  std::ranges::sort(bystanders);
  for (const auto& [apart, robot] : bystanders) call(robot, kMostWithBystanders);
  return more;
}

Reroutes JamNegotiation::judge(const std::map<RobotId, JamReport>& heard) const {
  Board board(rules_, 0);
  for (const auto& [robot, told] : heard) {
    const Report& report = told.report;
    if (board.hear(robot, report.progress, report.course, tick_)) board.hear(robot, told.concessions);
  }
  for (const auto& [robot, told] : heard) {
    for (const Sighting& body : told.report.bodies) board.see(body, tick_);
  }
  for (const JamReport own = make_report_(); const Sighting& body : own.report.bodies) board.see(body, tick_);
  View view = board.view(tick_);
  // Orders are for each pair of neighbours to reverse.
  view.revisable = false;
  for (Traveller& robot : view.robots) robot.seeks_detour = false;
  return decide(view, rules_).reroutes;
}

std::optional<Reroute> JamNegotiation::speak(Effects& effects) {
  if (consensus_.ready()) {
    const std::map<RobotId, JamReport> heard = consensus_.reports();
    if (const std::vector<RobotId> more = whom_to_call(heard); !more.empty()) {
      consensus_.call(more);
    } else {
      // A robot that does not answer may be in other talks about the same jam.
      const std::optional<RobotId> leader = heard.at(self_).waits_for;
      Reroutes verdict = leader && heard.contains(*leader) ? judge(heard) : Reroutes{};
      consensus_.conclude(verdict);
      close(std::move(verdict));
    }
  }
  consensus_.speak(effects);
  return std::exchange(reroute_, std::nullopt);
}

}  // namespace fleetpact::precedence
