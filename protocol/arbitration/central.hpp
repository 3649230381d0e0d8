// The two ends of the link to the central arbiter, for any method. They see to retries and to epochs:
// a restarted arbiter counts only reports that echo its epoch, and a robot that has echoed an epoch
// refuses every ruling from an older one. Reports and rulings are about one tick, and lapse with it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact {

namespace central {

template <class Report>
struct Submission {
  Epoch echo;             ///< The newest arbiter that the robot has heard.
  bool confirms = false;  ///< The robot has the ruling that asked for this, and acts on it.
  Report report;

  static auto fields(auto& self, auto&& visit) { return visit(self.echo, self.confirms, self.report); }
};

enum class AnswerKind : std::uint8_t {
  pending,  ///< There is no ruling yet: keep asking.
  confirm,  ///< Here is the ruling. Another robot waits to hear that it has arrived.
  settled   ///< Here is the ruling, and no more needs saying in this tick.
};

template <class Ruling>
struct Answer {
  AnswerKind kind = AnswerKind::pending;
  std::optional<Ruling> ruling;

  static auto fields(auto& self, auto&& visit) { return visit(self.kind, self.ruling); }
};

template <class Report, class Ruling>
using Mail = std::variant<Submission<Report>, Answer<Ruling>>;

/// For Method::kind_of: "report", or the method's own word for a ruling.
template <class Report, class Ruling>
std::string kind_of(const Message& message, const char* ruling) {
  const auto* mail = message.as<Mail<Report, Ruling>>();
  if (mail == nullptr) return {};
  return std::holds_alternative<Submission<Report>>(*mail) ? "report" : ruling;
}

}  // namespace central

/// Throws BadInput if a tick has too few rounds for a report and its ruling.
void require_round_trip(int rounds);

/// The robot's end. The first ruling of a tick stands.
template <class Report, class Ruling>
class CentralLink final : public Arbiter<Report, Ruling> {
 public:
  explicit CentralLink(int rounds) : last_round_{rounds} {}

  void submit(Tick tick, Report report, Effects& effects) override {
    tick_ = tick;
    submission_.report = std::move(report);
    submission_.confirms = false;
    ruling_.reset();
    settled_ = false;
    due_ = Round{0};
    speak(Round{0}, effects);
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    for (const Packet& packet : inbox) {
      const auto* answer = std::get_if<central::Answer<Ruling>>(packet.message->as<Mail>());
      if (answer == nullptr || packet.from != kArbiter || packet.epoch < submission_.echo) continue;
      if (packet.epoch > submission_.echo) {
        submission_.echo = packet.epoch;
        due_ = round;
      }
      if (packet.sent != tick_ || !answer->ruling) continue;
      settled_ = settled_ || answer->kind == central::AnswerKind::settled;
      if (ruling_) continue;
      ruling_ = answer->ruling;
      submission_.confirms = true;
      due_ = round;
    }
    speak(round, effects);
  }

  const Ruling* ruling() const override { return ruling_ ? &*ruling_ : nullptr; }
  void sketch(Sketch& sketch) const override {
    if (!ruling_) sketch.waiting_for = "a ruling from the central arbiter";
  }

 private:
  using Mail = central::Mail<Report, Ruling>;

  void speak(Round round, Effects& effects) {
    if (settled_ || round >= last_round_) return;
    if (round >= due_) {
      effects.send(kArbiter, Mail{submission_});
      due_ = round + kRoundTrip;
    }
    if (due_ < last_round_) effects.wake_by(due_);
  }

  Round last_round_;
  Tick tick_;
  central::Submission<Report> submission_;
  std::optional<Ruling> ruling_;
  bool settled_ = false;
  Round due_;
};

/// The arbiter's end: gathers a tick's reports, has the method rule on them, and answers each as often as it
/// is repeated.
template <class Report, class Ruling>
class CentralArbiter : public Mind {
 public:
  /// It works in one of `period` ticks.
  CentralArbiter(Epoch epoch, int rounds, std::int64_t period = 1)
      : epoch_(epoch), deadline_{std::max(1, rounds / 3)}, period_(period) {}

  void sense(const Senses& senses, Effects& /*effects*/) final {
    tick_ = senses.tick;
    if (tick_.value % period_ != 0) return;
    // A former self may have ruled in the tick in which this one starts; its rulings lapse with it.
    if (!first_tick_) first_tick_ = tick_;
    expected_ = reports_.size();
    reports_.clear();
    cases_.clear();
    considered_ = 0;
    open_tick();
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) final {
    if (tick_.value % period_ != 0) return;
    for (const RobotId robot : receive(inbox, effects)) on_confirmed(robot, effects);
    if (reports_.size() == considered_ || !ready(round, effects)) return;
    considered_ = reports_.size();
    decide(effects);
  }

 protected:
  Tick now() const { return tick_; }
  const std::map<RobotId, Report>& reports() const { return reports_; }
  bool has_ruled(RobotId robot) const { return cases_.contains(robot); }

  /// Once for a robot and tick. With `confirm`, on_confirmed() tells when the robot has the ruling.
  void rule(RobotId robot, Ruling ruling, bool confirm, Effects& effects) {
    const central::AnswerKind kind = confirm ? central::AnswerKind::confirm : central::AnswerKind::settled;
    const auto [ruled, fresh] = cases_.try_emplace(robot, central::Answer<Ruling>{kind, std::move(ruling)});
    if (fresh) effects.send(robot, Mail{ruled->second});
  }

 private:
  using Mail = central::Mail<Report, Ruling>;

  virtual void open_tick() {}
  /// Rules on reports(). It is called again in the tick whenever more have come.
  virtual void decide(Effects& effects) = 0;
  virtual void on_confirmed(RobotId /*robot*/, Effects& /*effects*/) {}

  /// Returns the robots that have just confirmed their rulings.
  std::vector<RobotId> receive(std::span<const Packet> inbox, Effects& effects) {
    std::vector<RobotId> confirmed;
    for (const Packet& packet : inbox) {
      const auto* submission = std::get_if<central::Submission<Report>>(packet.message->as<Mail>());
      if (submission == nullptr) continue;
      if (submission->echo < epoch_) effects.send(packet.from, Mail{central::Answer<Ruling>{}});
      if (submission->echo != epoch_ || packet.sent != tick_) continue;
      reports_.try_emplace(packet.from, submission->report);
      const auto ruled = cases_.find(packet.from);
      if (ruled == cases_.end()) continue;
      if (submission->confirms && ruled->second.kind == central::AnswerKind::confirm) {
        ruled->second.kind = central::AnswerKind::settled;
        confirmed.push_back(packet.from);
      }
      effects.send(packet.from, Mail{ruled->second});
    }
    return confirmed;
  }

  /// Whether to rule now: as many have reported as in the last tick, or the wait for the rest is over.
  bool ready(Round round, Effects& effects) const {
    if (epoch_ > Epoch{0} && tick_ == first_tick_) return false;
    if (reports_.size() >= expected_ || round >= deadline_) return true;
    effects.wake_by(deadline_);
    return false;
  }

  Epoch epoch_;
  Round deadline_;
  std::int64_t period_;
  std::optional<Tick> first_tick_;
  Tick tick_;
  std::size_t expected_ = 0;
  std::size_t considered_ = 0;  ///< How many reports the method has decided on.
  std::map<RobotId, Report> reports_;
  std::map<RobotId, central::Answer<Ruling>> cases_;
};

}  // namespace fleetpact
