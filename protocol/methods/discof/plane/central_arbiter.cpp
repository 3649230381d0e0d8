#include "protocol/methods/discof/plane/central_arbiter.hpp"

#include <algorithm>

#include "protocol/arbitration/central.hpp"
#include "protocol/methods/discof/plane/couple.hpp"
#include "protocol/methods/discof/plane/decide.hpp"
#include "protocol/methods/discof/plane/mail.hpp"
#include "protocol/methods/discof/plane/navigator.hpp"

namespace fleetpact::discof::plane {
namespace {

constexpr double kSecondsUntilLost = 1;

class Centre final : public CentralArbiter<Report, Ruling> {
 public:
  Centre(const Network& network, Epoch epoch)
      : CentralArbiter(epoch, network.setting().rounds), network_(network) {}

 private:
  struct Robot {
    explicit Robot(const Network& network) : navigator(network) {}

    Intent intent;  ///< As reported, with the passages that are on their way to it.
    Navigator navigator;
    Turn confirmed = 0;  ///< The last that its report allows for.
    Epoch life;
    std::optional<Tick> heard;
    Tick sighted;
    std::int64_t lag = 0;
    std::size_t place = 0;  ///< In `all_`.
    std::vector<const Intent*> view;
  };

  Robot& robot_of(RobotId id) { return robots_.try_emplace(id, network_).first->second; }
  bool is_lost(const Robot& robot) const {
    return !robot.heard || now() - *robot.heard > network_.ticks(kSecondsUntilLost) + 2 + (2 * robot.lag);
  }

  void file(Robot& robot, const Intent& reported, const Origin& origin) {
    Passages pending = std::exchange(robot.intent.passages, {});
    std::erase_if(pending, [&](const Passage& passage) { return passage.turn <= reported.last_turn; });
    const bool goes_on = !is_lost(robot) && robot.life == origin.life;
    Forecast forecast =
        goes_on && robot.intent.goal == reported.goal ? std::move(robot.intent.forecast) : Forecast{};
    const Turn last_turn = std::max(robot.intent.last_turn, reported.last_turn);
    robot.intent = reported;
    robot.intent.last_turn = last_turn;
    robot.intent.forecast = std::move(forecast);
    if (goes_on && reported.can_move && reported.joins(pending))
      robot.intent.passages.insert(robot.intent.passages.end(), pending.begin(), pending.end());
    robot.confirmed = reported.last_turn;
    robot.life = origin.life;
    robot.heard = now();
    robot.lag = sound_lag(2 * (now() - origin.tick));
  }

  void note(const Sighting& body) {
    Robot& robot = robot_of(body.robot);
    if (!is_lost(robot)) return;
    const Intent presumed{.reach = body.reach, .here = {body.at}};
    if (!presumed.is_sound(network_.graph())) return;
    robot.sighted = now();
    if (robot.intent.reach == 0 || distance(body.at, robot.intent.here.at) > 2 * network_.sensing_error())
      robot.intent = presumed_intent(network_, body.robot, body.at, {}, body.reach);
  }

  void take_stock(std::span<Robot* const> reporting) {
    for (const Robot* robot : reporting) {
      for (const Sighting& body : reports().at(robot->intent.robot).bodies) note(body);
    }
    all_.clear();
    bounds_.clear();
    for (auto& [id, robot] : robots_) {
      if (!robot.heard && robot.intent.reach == 0) continue;
      if (is_lost(robot)) {
        if (robot.intent.can_move || robot.intent.goal)
          robot.intent = presumed_intent(network_, id, robot.intent.here.at, {}, robot.intent.reach);
        robot.intent.is_sensed = now() - robot.sighted <= network_.ticks(kSecondsUntilLost);
      }
      robot.place = all_.size();
      all_.push_back(&robot.intent);
      Box& bounds = bounds_.emplace_back(Box::around(robot.intent.here.at, 0));
      for (const Passage& passage : robot.intent.passages) bounds.add(passage.to.at);
    }
  }

  void look_round(Robot& robot) const {
    const double sight = std::max(network_.setting().range, network_.options().horizon * network_.pitch());
    const Box window = bounds_[robot.place].grown(sight);
    robot.view.clear();
    for (std::size_t other = 0; other < all_.size(); ++other) {
      const Box& box = bounds_[other];
      const double gap = std::max({box.low.x - window.high.x, window.low.x - box.high.x,
                                   box.low.y - window.high.y, window.low.y - box.high.y});
      if (gap <= 0 && other != robot.place) robot.view.push_back(all_[other]);
    }
  }

  void apply(const std::vector<Advice>& advice) {
    for (const Advice& each : advice) {
      Robot& robot = robots_.at(each.robot);
      robot.intent.passages.insert(robot.intent.passages.end(), each.passages.begin(), each.passages.end());
      robot.intent.last_turn = each.passages.back().turn;
      robot.intent.forecast = {};
      for (const Passage& passage : each.passages) bounds_[robot.place].add(passage.to.at);
    }
  }

  void decide_for(Robot& robot, Effects& effects) {
    Intent& mine = robot.intent;
    look_round(robot);
    const View view = robot.view;
    robot.navigator.observe(mine, view, now(), robot.lag, effects);
    if (!needs_passages(mine)) return;
    if (robot.navigator.wants_group() && network_.setting().arbiter == ArbiterKind::central) {
      std::vector<const Intent*> members = candidates_for(network_, mine, all_, robot.navigator.attempts());
      members.insert(members.begin(), &mine);
      const Verdict verdict = couple(network_, members, all_, robot.navigator.attempts(), now(), effects);
      robot.navigator.note_attempt(mine.robot, verdict.resort, verdict.last_turn_of(mine.robot));
      return apply(verdict.advice);
    }
    Decision decision = plane::decide(network_, mine, robot.navigator, view, now(), robot.lag);
    apply(decision.advice);
    mine.forecast = std::move(decision.forecast);
  }

  void decide(Effects& effects) override {
    std::vector<Robot*> reporting;
    for (const auto& [id, report] : reports()) {
      if (has_ruled(id) || report.intent.robot != id || !report.intent.is_sound(network_.graph())) continue;
      file(*reporting.emplace_back(&robot_of(id)), report.intent, origin_of(id));
    }
    take_stock(reporting);
    std::ranges::sort(reporting,
                      [](const Robot* a, const Robot* b) { return a->intent.outranks(b->intent); });
    for (Robot* robot : reporting) decide_for(*robot, effects);
    for (const Robot* robot : reporting) {
      const Intent& intent = robot->intent;
      const auto fresh = std::ranges::upper_bound(intent.passages, robot->confirmed, {}, &Passage::turn);
      const Clearance clearance = clearance_of(network_, intent, robot->view);
      rule(intent.robot,
           {{fresh, intent.passages.end()}, clearance, intent.forecast, robot->navigator.outlook()}, false,
           effects);
    }
  }

  const Network& network_;
  std::map<RobotId, Robot> robots_;
  std::vector<const Intent*> all_;  ///< Of those whose places it knows.
  std::vector<Box> bounds_;         ///< Of their chains.
};

}  // namespace

std::unique_ptr<Mind> central_arbiter(const Network& network, Epoch epoch) {
  return std::make_unique<Centre>(network, epoch);
}

}  // namespace fleetpact::discof::plane
