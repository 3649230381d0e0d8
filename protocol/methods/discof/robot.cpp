#include "protocol/methods/discof/robot.hpp"

#include "geometry/hash.hpp"
#include "protocol/arbitration/central.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/methods/discof/central/passage_queue.hpp"
#include "protocol/methods/discof/local/local_arbiter.hpp"

namespace fleetpact::discof {
namespace {

/// What a robot does under any arbiter: it turns its senses into a report, and passes on its outlook.
class Robot : public Mind {
 public:
  Robot(const Setting& setting, Mission mission)
      : mission_(std::move(mission)),
        hold_goals_(setting.hold_goals),
        salt_(static_cast<std::uint32_t>(hash_of(setting.seed, hash_bytes(mission_.name)))) {}

  void set_mission(const Mission& mission) final {
    mission_ = mission;
    outlook_.reset();
  }

 protected:
  Report report_of(const Senses& senses) const {
    const Sighting self = Sighting::of({}, senses.pose, senses.velocity);
    Report report{.cell = self.cell,
                  .goal = {},
                  .can_move = senses.can_move,
                  .salt = salt_,
                  .bodies = {},
                  .last_step = self.last_step};
    if (const std::optional<ActiveGoal> active = active_goal(mission_, senses, hold_goals_))
      report.goal = Goal{cell_at(active->goal), active->hold};
    report.bodies.reserve(senses.bodies.size());
    for (const SensedBody& body : senses.bodies)
      report.bodies.push_back(Sighting::of(body.id, body.pose, body.velocity));
    return report;
  }

  void tell(const std::optional<Outlook>& outlook, Effects& effects) {
    if (outlook == outlook_) return;
    outlook_ = outlook;
    effects.outlook = outlook_.value_or(Outlook{});
  }

 private:
  Mission mission_;
  bool hold_goals_;
  std::uint32_t salt_;
  std::optional<Outlook> outlook_;
};

/// A robot's end of the link to the central arbiter, with what it has been granted.
class Grants {
 public:
  Grants(Epoch epoch, int rounds) : link_(epoch, rounds) {}

  void submit(Tick tick, Report report, Effects& effects) {
    constexpr int kTicksBetweenBodies = 4;
    tick_ = tick;
    queue_.open(tick, report);
    report.passages = queue_.progress();
    report.has_poor_link = missed_ > 0.25F || link_.round_trip().timeout_ticks() > 0;
    // The arbiter takes a robot that reports no passages to stand still unless it is granted a step.
    may_use_passages_ = report.passages.version != 0;
    report.omits_bodies = may_use_passages_ && (tick.value + report.salt) % kTicksBetweenBodies != 0;
    if (report.omits_bodies) report.bodies.clear();
    link_.submit(tick, std::move(report), effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) {
    link_.hear(round, inbox, effects);
    if (link_.ruled_on() == taken_) return;
    const bool has_missed = link_.ruled_on() != tick_ || (taken_ && taken_ != tick_ - 1);
    missed_ += ((has_missed ? 1.0F : 0.0F) - missed_) / 8;
    taken_ = link_.ruled_on();
    taken_in_ = tick_;
    const Ruling* ruling = link_.ruling();
    ruling->passages ? queue_.take(*ruling->passages) : queue_.clear();
  }

  /// Promises what the arbiter has asked it to, for long enough that the promise is still good when it is
  /// heard.
  void promise(GridGuard& guard) const {
    const std::int64_t ticks = (link_.round_trip().usual_ticks() / 2) + 2;
    if (ticks > GridGuard::kLongestPromise || !may_use_passages_ ||
        !is_recent(link_.round_trip().period() + 1))
      return;
    for (const Cell cell : queue_.to_promise()) guard.promise(cell, ticks);
  }

  const CentralLink<Report, Ruling>& link() const { return link_; }
  const central::PassageQueue& queue() const { return queue_; }
  /// Whether a ruling has come within so many ticks before this one.
  bool is_recent(std::int64_t ticks) const { return taken_ && tick_ - taken_in_ <= ticks; }
  bool has_passages() const { return queue_.progress().version != 0; }
  /// Null unless it is on this tick's report.
  const Ruling* timely_ruling() const { return link_.ruled_on() == tick_ ? link_.ruling() : nullptr; }
  /// The next of its passages, if it is its turn there. It still needs the right of way.
  std::optional<Cell> next_passage() const { return may_use_passages_ ? queue_.next() : std::nullopt; }

 private:
  CentralLink<Report, Ruling> link_;
  central::PassageQueue queue_;
  Tick tick_;
  std::optional<Tick> taken_;  ///< The report that the last ruling was on.
  Tick taken_in_;
  float missed_ = 0;  ///< The share of the last rulings that came late, or after one that never came.
  bool may_use_passages_ = false;
};

class LocalRobot final : public Robot {
 public:
  LocalRobot(const Rules& rules, const Setting& setting, RobotId id, Mission mission, Epoch epoch)
      : Robot(setting, std::move(mission)), local_(rules, setting, id, epoch) {}

  void sense(const Senses& senses, Effects& effects) override {
    local_.open(senses, report_of(senses), effects);
    speak(Round{0}, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    local_.receive(round, inbox, effects);
    speak(round, effects);
  }
  void sketch(Sketch& sketch) const override { local_.sketch(sketch); }

 private:
  void speak(Round round, Effects& effects) {
    local_.speak(round, std::nullopt, effects);
    tell(local_.outlook(), effects);
  }

  local::LocalArbiter local_;
};

/// It moves only on the central arbiter's grants.
class CentralRobot final : public Robot {
 public:
  CentralRobot(const Rules& rules, const Setting& setting, RobotId id, Mission mission, Epoch epoch)
      : Robot(setting, std::move(mission)),
        grid_(rules.grid()),
        guard_(id, epoch, setting),
        grants_(epoch, setting.rounds) {}

  void sense(const Senses& senses, Effects& effects) override {
    senses_ = &senses;
    has_commanded_ = false;
    guard_.sense(senses);
    Report report = report_of(senses);
    report.may_have_promised = guard_.may_have_promised();
    grants_.submit(senses.tick, std::move(report), effects);
    grants_.promise(guard_);
    guard_.speak(Round{0}, effects);
    obey(effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    grants_.hear(round, inbox, effects);
    guard_.receive(round, inbox);
    if (const Ruling* ruling = grants_.link().ruling()) tell(ruling->outlook, effects);
    obey(effects);
  }
  void sketch(Sketch& sketch) const override {
    if (!grants_.has_passages()) return grants_.link().sketch(sketch);
    if (const std::optional<RobotId> other = grants_.queue().awaited()) {
      sketch.waiting_for = "the robot before it to pass its next cell";
      sketch.waiting_on = {*other};
    }
  }

 private:
  void obey(Effects& effects) {
    if (has_commanded_) return;
    std::optional<Cell> step = grants_.next_passage();
    if (step && !guard_.owns(*step)) step.reset();
    if (const Ruling* ruling = grants_.timely_ruling(); ruling != nullptr && ruling->step)
      step = ruling->step;
    if (!step || !grid_.is_free(*step) || manhattan(*step, cell_at(senses_->pose.position)) != 1) return;
    has_commanded_ = true;
    effects.motion = Pose{centre_of(*step), senses_->pose.heading};
  }

  const Grid& grid_;
  GridGuard guard_;
  Grants grants_;
  const Senses* senses_ = nullptr;
  bool has_commanded_ = false;
};

/// It takes the central arbiter's grants as advice while it hears that. Its own guard always binds, and its
/// neighbours settle any live-lock with it.
class HybridRobot final : public Robot {
 public:
  HybridRobot(const Rules& rules, const Setting& setting, RobotId id, Mission mission, Epoch epoch)
      : Robot(setting, std::move(mission)),
        local_(rules, setting, id, epoch),
        grants_(epoch, setting.rounds) {}

  void sense(const Senses& senses, Effects& effects) override {
    Report report = report_of(senses);
    here_ = report.cell;
    local_.open(senses, report, effects);
    // A little longer than the gaps that loss and a narrow channel leave between two rulings.
    const RoundTrip& trip = grants_.link().round_trip();
    const std::int64_t patience =
        grants_.has_passages() ? 1 + (2 * trip.period()) + (trip.timeout_ticks() - trip.usual_ticks()) : 1;
    const bool is_heard = grants_.is_recent(patience - 1);
    report.goes_own_way = goes_own_way_ = local_.needs_own_way() || (abstains_ && grants_.has_passages());
    follows_passages_ = is_heard && !goes_own_way_ && grants_.has_passages();
    local_.await_advice(is_heard && !goes_own_way_ && !abstains_);
    grants_.submit(senses.tick, std::move(report), effects);
    if (follows_passages_) grants_.promise(local_.guard());
    speak(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    grants_.hear(round, inbox, effects);
    if (const Ruling* ruling = grants_.link().ruling()) abstains_ = ruling->abstains;
    local_.receive(round, inbox, effects);
    speak(round, effects);
  }

  void sketch(Sketch& sketch) const override { local_.sketch(sketch); }

 private:
  std::optional<Cell> advice() const {
    if (follows_passages_) return grants_.next_passage().value_or(here_);
    const Ruling* ruling = grants_.timely_ruling();
    if (ruling == nullptr || ruling->passages || ruling->abstains || goes_own_way_) return std::nullopt;
    return ruling->step.value_or(here_);
  }

  void speak(Round round, Effects& effects) {
    local_.speak(round, advice(), effects);
    tell(local_.outlook(), effects);
  }

  local::LocalArbiter local_;
  Grants grants_;
  Cell here_;
  bool abstains_ = false;
  bool goes_own_way_ = false;
  bool follows_passages_ = false;
};

}  // namespace

std::unique_ptr<Mind> robot_mind(const Rules& rules, const Setting& setting, RobotId id, Mission mission,
                                 Epoch epoch) {
  if (setting.arbiter == ArbiterKind::central)
    return std::make_unique<CentralRobot>(rules, setting, id, std::move(mission), epoch);
  if (setting.arbiter == ArbiterKind::hybrid)
    return std::make_unique<HybridRobot>(rules, setting, id, std::move(mission), epoch);
  return std::make_unique<LocalRobot>(rules, setting, id, std::move(mission), epoch);
}

}  // namespace fleetpact::discof
