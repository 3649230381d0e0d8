#include "protocol/jobs/adapter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/plane/rectangle.hpp"
#include "protocol/core/inner_mind.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/jobs/assigner.hpp"
#include "protocol/jobs/worker.hpp"

namespace fleetpact::jobs {
namespace {

/// Hands `listener` the mail about jobs, and leaves the rest in `others`.
void sort_mail(std::span<const Packet> inbox, auto& listener, std::vector<Packet>& others) {
  others.clear();
  for (const Packet& packet : inbox) {
    if (packet.message->channel() != Channel::jobs) {
      others.push_back(packet);
    } else if (const Mail* mail = packet.message->as<Mail>(Channel::jobs)) {
      listener.hear(packet, *mail);
    }
  }
}

class WorkingRobot final : public Mind {
 public:
  WorkingRobot(const Site& site, RobotId id, const Mission& mission, std::unique_ptr<Mind> mind)
      : site_(site), mission_(mission), worker_(site, id, mission.body), mind_(std::move(mind)) {}

  void sense(const Senses& senses, Effects& effects) override {
    if (!takes_jobs(mission_) || senses.board == nullptr || senses.tick < mission_.depart) {
      task_ = {};
      return mind_.sense(senses, effects);
    }
    const std::optional<StationId> former = task_.goal;
    task_ = worker_.sense(senses, effects);
    if (task_.goal != former) redirect(senses);
    // To its method, a robot that serves a stop has stalled. Every method plans round such a body.
    senses_ = senses;
    senses_.can_move = senses.can_move && !task_.serves;
    mind_.sense(senses_, effects);
    withhold_motion(effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    sort_mail(inbox, worker_, others_);
    mind_.hear(round, others_, effects);
    withhold_motion(effects);
  }

  void sketch(Sketch& sketch) const override { mind_.sketch(sketch); }

  void set_mission(const Mission& mission) override {
    mission_ = mission;
    task_ = {};
    mind_.set_mission(mission);
  }

 private:
  void redirect(const Senses& senses) {
    Mission leg{.name = mission_.name,
                .body = mission_.body,
                .start = senses.pose,
                .goals = {},
                .depart = senses.tick};
    if (task_.goal) leg.goals = {site_[*task_.goal].at.position};
    leg.endless = task_.goal.has_value();
    mind_.set_mission(leg);
  }

  void withhold_motion(Effects& effects) const {
    if (!task_.serves) return;
    effects.motion.reset();
    effects.braking.clear();
  }

  const Site& site_;
  Mission mission_;
  Worker worker_;
  InnerMind mind_;
  Worker::Task task_;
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
    sort_mail(inbox, assigner_, others_);
    mind_.hear(round, others_, effects);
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
    return mind ? std::make_unique<AssigningArbiter>(site_, std::move(mind)) : nullptr;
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
    constexpr std::array kKinds{"bid", "offer to work", "assignment"};
    const Mail* mail = message.as<Mail>(Channel::jobs);
    return mail == nullptr ? "" : kKinds[mail->index()];
  }

 private:
  std::unique_ptr<Method> method_;
  Site site_;
};

}  // namespace

std::vector<Mission> with_stations_as_goals(const Setting& setting, std::span<const Mission> fleet) {
  std::vector<Mission> all(fleet.begin(), fleet.end());
  const auto worker = std::ranges::find_if(all, takes_jobs);
  if (worker == all.end()) return all;
  for (const Station& station : setting.stations) worker->goals.push_back(station.at.position);
  worker->goals.push_back(worker->start.position);
  return all;
}

std::unique_ptr<Method> with_jobs(std::unique_ptr<Method> method, const Setting& setting,
                                  std::span<const Mission> fleet) {
  return std::make_unique<MethodWithJobs>(std::move(method), setting, fleet);
}

}  // namespace fleetpact::jobs
