#include "protocol/jobs/adapter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/plane/rectangle.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/core/inner_mind.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/jobs/assigner.hpp"
#include "protocol/jobs/queue.hpp"
#include "protocol/jobs/worker.hpp"

namespace fleetpact::jobs {
namespace {

/// Hands `listen` the mail about jobs, and returns the rest, which may lie in `others`.
std::span<const Packet> sort_mail(std::span<const Packet> inbox, std::vector<Packet>& others,
                                  const auto& listen) {
  const auto is_ours = [](const Packet& packet) { return packet.message->channel() == Channel::jobs; };
  if (std::ranges::none_of(inbox, is_ours)) return inbox;
  others.clear();
  for (const Packet& packet : inbox) {
    if (!is_ours(packet)) {
      others.push_back(packet);
    } else if (const Mail* mail = packet.message->as<Mail>(Channel::jobs)) {
      listen(packet, *mail);
    }
  }
  return others;
}

/// A robot on a route or a lane has nowhere to wait but on it, which is its method's business.
bool visits_places(const Mission& mission, const Setting& setting) {
  return !mission.route && !setting.map.lanes && (mission.endless || mission.goals.size() > 1);
}

class WorkingRobot final : public Mind {
 public:
  WorkingRobot(const Site& site, RobotId id, const Mission& mission, std::unique_ptr<Mind> mind)
      : mind_(std::move(mind)), site_(site), mission_(mission), queue_(site, id, mission.body) {
    if (!site.setting().stations.empty()) worker_ = std::make_unique<Worker>(site, id, mission.body);
  }

  void sense(const Senses& senses, Effects& effects) override {
    const bool works =
        worker_ && takes_jobs(mission_) && senses.board != nullptr && senses.tick >= mission_.depart;
    const std::optional<Leg> leg = works ? leg_of_job(senses, effects) : leg_in_queue(senses, effects);
    if (leg != leg_) redirect(leg, senses, effects);
    if (!leg_ && !serves_) return mind_.sense(senses, effects);
    senses_ = senses;
    senses_.goals_reached = 0;
    // To its method, a robot that serves a stop has stalled. Every method plans round such a body.
    senses_.can_move = senses.can_move && !serves_;
    mind_.sense(senses_, effects);
    withhold_motion(effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    if (!worker_ && !queue_.is_listening()) return mind_.hear(round, inbox, effects);
    const auto listen = [this](const Packet& packet, const Mail& mail) {
      if (const auto* ticket = std::get_if<Ticket>(&mail)) queue_.hear(packet, *ticket);
      if (worker_) worker_->hear(packet, mail);
    };
    mind_.hear(round, sort_mail(inbox, others_, listen), effects);
    withhold_motion(effects);
  }

  void sketch(Sketch& sketch) const override {
    mind_.sketch(sketch);
    if (queues_ && sketch.waiting_for.empty()) sketch.waiting_for = "its turn in a queue";
  }

  void set_mission(const Mission& mission) override {
    mission_ = mission;
    leg_.reset();
    mind_.set_mission(mission);
  }

 private:
  /// What the method is given in place of the robot's own mission.
  struct Leg {
    std::optional<Point> goal;
    friend bool operator==(const Leg&, const Leg&) = default;
  };

  std::optional<Leg> leg_of_job(const Senses& senses, Effects& effects) {
    const Worker::Task task = worker_->sense(senses, effects);
    serves_ = task.serves;
    const std::optional<Point> goal = task.goal ? std::optional(site_[*task.goal].at.position) : std::nullopt;
    const std::optional<Queue::Hold> hold =
        queue_.sense(senses, {task.is_stop ? goal : std::nullopt, true, !goal}, effects);
    queues_ = hold && goal;
    if (hold) worker_->excuse();
    if (hold) return Leg{hold->retreat};
    return goal || leg_ ? std::optional(Leg{goal}) : std::nullopt;
  }

  std::optional<Leg> leg_in_queue(const Senses& senses, Effects& effects) {
    serves_ = false;
    const std::optional<ActiveGoal> active = active_goal(mission_, senses, site_.setting().hold_goals);
    Queue::Errand errand{.is_idle = !active};
    if (active && !active->hold && visits_places(mission_, site_.setting())) errand.place = active->goal;
    const std::optional<Queue::Hold> hold = queue_.sense(senses, errand, effects);
    queues_ = hold && active;
    return hold ? std::optional(Leg{hold->retreat}) : std::nullopt;
  }

  void redirect(const std::optional<Leg>& leg, const Senses& senses, Effects& effects) {
    leg_ = leg;
    effects.outlook = Outlook{};
    if (!leg) return mind_.set_mission(mission_);
    Mission mission{.name = mission_.name,
                    .body = mission_.body,
                    .start = senses.pose,
                    .goals = {},
                    .depart = senses.tick,
                    .endless = leg->goal.has_value()};
    if (leg->goal) mission.goals = {*leg->goal};
    mind_.set_mission(mission);
  }

  void withhold_motion(Effects& effects) const {
    if (!serves_) return;
    effects.motion.reset();
    effects.braking.clear();
  }

  InnerMind mind_;
  bool serves_ = false;
  bool queues_ = false;
  std::unique_ptr<Worker> worker_;  ///< Null on a site without stations.
  std::optional<Leg> leg_;
  const Site& site_;
  Mission mission_;
  Queue queue_;
  Senses senses_;
  std::vector<Packet> others_;
};

class AssigningArbiter final : public Mind {
 public:
  AssigningArbiter(const Site& site, std::unique_ptr<Mind> mind) : assigner_(site), mind_(std::move(mind)) {}

  void sense(const Senses& senses, Effects& effects) override {
    assigner_.sense(senses);
    mind_.sense(senses, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    const auto listen = [this](const Packet& packet, const Mail& mail) { assigner_.hear(packet, mail); };
    mind_.hear(round, sort_mail(inbox, others_, listen), effects);
    assigner_.answer(effects);
  }
  void sketch(Sketch& sketch) const override { mind_.sketch(sketch); }

 private:
  Assigner assigner_;
  InnerMind mind_;
  std::vector<Packet> others_;
};

class MethodWithJobs final : public Method {
 public:
  MethodWithJobs(std::unique_ptr<Method> method, const Setting& setting, std::span<const Mission> fleet)
      : method_(std::move(method)), site_(setting, fleet) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<WorkingRobot>(site_, id, mission, method_->robot(id, mission, epoch));
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override {
    std::unique_ptr<Mind> mind = method_->arbiter(epoch);
    if (!mind || site_.setting().stations.empty()) return mind;
    return std::make_unique<AssigningArbiter>(site_, std::move(mind));
  }
  std::string breach(const Pose& from, const Pose& to) const override { return method_->breach(from, to); }
  void sketch(Sketch& sketch) const override {
    method_->sketch(sketch);
    const double half = site_.spacing() / 2;
    for (const Station& station : site_.setting().stations) {
      const Point at = station.at.position;
      sketch.draw(Figure::Kind::polygon, "stations",
                  rectangle(at - Point{half, half}, at + Point{half, half}), station.name);
    }
  }
  std::string kind_of(const Message& message) const override {
    if (message.channel() != Channel::jobs) return method_->kind_of(message);
    constexpr std::array kKinds{"bid", "offer to work", "assignment", "ticket"};
    const Mail* mail = message.as<Mail>(Channel::jobs);
    return mail == nullptr ? "" : kKinds[mail->index()];
  }

 private:
  std::unique_ptr<Method> method_;
  Site site_;
};

}  // namespace

bool has_work(const Setting& setting, std::span<const Mission> fleet) {
  return !setting.stations.empty() ||
         std::ranges::any_of(fleet, [&](const Mission& robot) { return visits_places(robot, setting); });
}

std::vector<Mission> with_stations_as_goals(const Setting& setting, std::span<const Mission> fleet) {
  std::vector<Mission> all(fleet.begin(), fleet.end());
  const auto worker = std::ranges::find_if(all, takes_jobs);
  if (worker == all.end() || setting.stations.empty()) return all;
  for (const Station& station : setting.stations) worker->goals.push_back(station.at.position);
  worker->goals.push_back(worker->start.position);
  return all;
}

std::unique_ptr<Method> with_jobs(std::unique_ptr<Method> method, const Setting& setting,
                                  std::span<const Mission> fleet) {
  return std::make_unique<MethodWithJobs>(std::move(method), setting, fleet);
}

}  // namespace fleetpact::jobs
