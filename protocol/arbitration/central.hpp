// The two ends of the link to the central arbiter, for any method. They see to retries, to late mail and to
// epochs: a restarted arbiter counts only reports that echo its epoch, and a robot that has echoed an epoch
// refuses every ruling from an older one. Either end passes on only what is newer than all before it, so a
// report and a ruling each have to say all that there is to say. A ruling may come ticks after its report;
// what it is then worth is the method's affair.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/arbitration/round_trip.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact {
namespace central {

template <class Report>
struct Submission {
  Epoch echo;             ///< The newest arbiter that the robot has heard.
  bool confirms = false;  ///< The robot has the ruling on this tick's report, and acts on it.
  Report report;
  std::optional<Tick> ruled_on{};  ///< CentralLink::ruled_on(), when the report was made.
  static auto fields(auto& self, auto&& visit) {
    return visit(self.echo, self.confirms, self.report, self.ruled_on);
  }
};

enum class AnswerKind : std::uint8_t {
  pending,  ///< There is no ruling yet: keep asking.
  confirm,  ///< Here is the ruling. Another robot waits to hear that it has arrived.
  settled   ///< Here is the ruling, and no more needs saying about that report.
};

template <class Ruling>
struct Answer {
  AnswerKind kind = AnswerKind::pending;
  Tick about{};             ///< That of the report.
  Epoch life{};             ///< The robot's, when it made the report.
  std::int64_t uplink = 1;  ///< The rounds that the report took.
  std::optional<Ruling> ruling{};
  static auto fields(auto& self, auto&& visit) {
    return visit(self.kind, self.about, self.life, self.uplink, self.ruling);
  }
};

template <class Report, class Ruling>
using Mail = std::variant<Submission<Report>, Answer<Ruling>>;

/// For Method::kind_of: "report", or the method's own word for a ruling.
template <class Report, class Ruling>
std::string kind_of(const Message& message, const char* ruling) {
  const auto* mail = message.as<Mail<Report, Ruling>>(Channel::central);
  if (mail == nullptr) return {};
  return std::holds_alternative<Submission<Report>>(*mail) ? "report" : ruling;
}

}  // namespace central

/// Throws BadInput if a tick has too few rounds for a report and its ruling.
void require_round_trip(int rounds);

/// The robot's end.
template <class Report, class Ruling>
class CentralLink final : public Arbiter<Report, Ruling> {
 public:
  CentralLink(Epoch life, int rounds) : life_(life), rounds_(rounds), round_trip_(rounds) {}

  /// On a narrow channel it leaves some reports unsent.
  void submit(Tick tick, Report report, Effects& effects) override {
    tick_ = tick;
    submission_.report = std::move(report);
    submission_.confirms = false;
    submission_.ruled_on = ruled_on_;
    is_news_ = false;
    settled_ = sent_ && tick - *sent_ < round_trip_.period();
    due_ = Round{0};
    back_off_ =
        round_trip_.is_known() ? RoundTrip::kLeast : std::max<std::int64_t>(RoundTrip::kLeast, rounds_ / 2);
    speak(Round{0}, effects);
  }

  void skip(Tick tick, Effects& /*effects*/) override {
    tick_ = tick;
    is_news_ = false;
    settled_ = true;
  }

  /// It may be called in a tick with no report.
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    hear(tick_, round, inbox, effects);
  }
  void hear(Tick now, Round round, std::span<const Packet> inbox, Effects& effects) {
    for (const Packet& packet : inbox) {
      const auto* answer = std::get_if<central::Answer<Ruling>>(packet.message->as<Mail>(Channel::central));
      if (answer == nullptr || packet.from != kArbiter || packet.epoch < submission_.echo) continue;
      round_trip_.note(std::min<std::int64_t>(answer->uplink, 1 << 30) +
                       rounds_under_way(packet, now, round, rounds_));
      heard_ = now;
      if (std::exchange(submission_.echo, packet.epoch) != packet.epoch) due_ = round;
      if (answer->ruling && answer->life == life_) take(*answer, round);
    }
    if (now == tick_) speak(round, effects);
  }

  /// The newest that has come since the last submit(), or null.
  const Ruling* ruling() const override { return is_news_ ? &*ruling_ : nullptr; }
  /// For how many ticks after its report a ruling stands in for the next. On a quick radio that is none.
  std::int64_t life() const { return lag() == 0 ? 0 : lag() + (lag() / 2) + 2; }
  /// The newest of all, for its life() and `grace` more ticks.
  const Ruling* standing(std::int64_t grace = 0) const {
    return ruled_on_ && tick_ - *ruled_on_ <= life() + grace ? &*ruling_ : nullptr;
  }
  /// The round trip leaves out that the arbiter may take into the next tick to rule, and that a lost message
  /// cannot be repeated in time. So this also covers how old rulings have lately grown before the next came.
  std::int64_t lag() const override {
    return std::max(round_trip_.lag(), static_cast<std::int64_t>(staleness_));
  }
  /// The tick of the report that the newest ruling of all was about.
  std::optional<Tick> ruled_on() const { return ruled_on_; }
  /// When the arbiter was last heard.
  std::optional<Tick> last_heard() const { return heard_; }
  const RoundTrip& round_trip() const { return round_trip_; }

  void sketch(Sketch& sketch) const override {
    if (standing() == nullptr) sketch.waiting_for = "a ruling from the central arbiter";
  }

 private:
  using Mail = central::Mail<Report, Ruling>;

  void take(const central::Answer<Ruling>& answer, Round round) {
    if (answer.about > tick_ || answer.about < Tick{0}) return;
    if (answer.about == tick_ && answer.kind == central::AnswerKind::settled) settled_ = true;
    if (answer.about <= ruled_on_) return;
    note_staleness(answer.about);
    ruled_on_ = answer.about;
    ruling_ = answer.ruling;
    is_news_ = true;
    if (answer.about != tick_) return;
    submission_.confirms = true;
    due_ = round;
  }

  void note_staleness(Tick about) {
    constexpr float kFading = 0.97F;
    const std::int64_t ticks =
        std::min(tick_ - ruled_on_.value_or(about - 1) - 1, (2 * round_trip_.lag()) + 1);
    staleness_ = about == tick_ ? 0 : std::max(kFading * staleness_, static_cast<float>(ticks) + 0.5F);
  }

  /// It repeats at the pace of the round trip only while that is steady, since a repeat adds to any queue.
  /// Otherwise, and when answers stay out on a slow radio, it repeats at doubling intervals.
  std::int64_t retry_after() {
    const bool is_lossy = round_trip_.timeout_ticks() > 0 && round_trip_.period() == 1 &&
                          tick_ - round_trip_.timeout_ticks() - 2 > heard_;
    const bool is_steady = round_trip_.is_known() && round_trip_.timeout() == round_trip_.soonest();
    if (is_steady && !is_lossy) return round_trip_.soonest();
    const std::int64_t least = is_lossy ? 0 : std::max(round_trip_.soonest(), round_trip_.usual() / 2);
    back_off_ = std::max(back_off_, least);
    return std::exchange(back_off_, 2 * back_off_);
  }

  void speak(Round round, Effects& effects) {
    if (settled_ || round.value >= rounds_) return;
    if (round >= due_) {
      effects.send(kArbiter, Mail{submission_}, Channel::central);
      sent_ = tick_;
      due_ = round + retry_after();
    }
    if (due_.value < rounds_) effects.wake_by(due_);
  }

  Epoch life_;
  int rounds_;
  RoundTrip round_trip_;
  Tick tick_;
  central::Submission<Report> submission_;
  std::optional<Ruling> ruling_;
  bool is_news_ = false;
  float staleness_ = 0;  ///< A peak that fades, in ticks.
  std::optional<Tick> ruled_on_;
  std::optional<Tick> heard_;
  std::optional<Tick> sent_;
  bool settled_ = true;
  Round due_;
  std::int64_t back_off_ = RoundTrip::kLeast;
};

/// The arbiter's end: gathers the reports that come in a tick, has the method rule on them, and answers each
/// as often as it is repeated.
template <class Report, class Ruling>
class CentralArbiter : public Mind {
 public:
  /// What the link knows of a robot's newest report.
  struct Origin {
    Tick tick{-1};
    Epoch life;
    std::int64_t uplink = 1;
    std::optional<Tick> ruled_on{};  ///< The report allows for the rulings on this one and those before it.
  };

  CentralArbiter(Epoch epoch, int rounds) : epoch_(epoch), rounds_(rounds) {}

  void sense(const Senses& senses, Effects& effects) final {
    tick_ = senses.tick;
    // A former self may have ruled in the tick in which this one starts.
    if (!first_tick_) first_tick_ = tick_;
    if (!reports_.empty()) expected_ = reports_.size();
    reports_.clear();
    considered_ = 0;
    deadline_.reset();
    for (auto& [robot, held] : std::exchange(held_over_, {})) file(robot, held.first, std::move(held.second));
    if (!reports_.empty()) effects.wake_by(Round{1});
    open_tick();
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) final {
    std::vector<RobotId> confirmed;
    for (const Packet& packet : inbox) receive(packet, round, confirmed, effects);
    for (const RobotId robot : confirmed) on_confirmed(robot, effects);
    if (reports_.size() == considered_ || !ready(round, effects)) return;
    considered_ = reports_.size();
    decide(effects);
  }

 protected:
  Tick now() const { return tick_; }
  /// The newest of each robot that has been heard from in this tick.
  const std::map<RobotId, Report>& reports() const { return reports_; }
  /// For a robot in reports().
  const Origin& origin_of(RobotId robot) const { return cases_.at(robot).origin; }
  /// In this tick.
  bool has_ruled(RobotId robot) const {
    const auto found = cases_.find(robot);
    return found != cases_.end() && found->second.ruled_in == tick_;
  }

  /// Once for a robot of reports(). With `confirm`, on_confirmed() tells if the robot has the ruling within
  /// this tick.
  void rule(RobotId robot, Ruling ruling, bool confirm, Effects& effects) {
    Case& known = cases_.at(robot);
    if (std::exchange(known.ruled_in, tick_) == tick_) return;
    known.answer = {confirm ? central::AnswerKind::confirm : central::AnswerKind::settled, known.origin.tick,
                    known.origin.life, known.origin.uplink, std::move(ruling)};
    effects.send(robot, Mail{known.answer}, Channel::central);
  }

 private:
  using Mail = central::Mail<Report, Ruling>;

  struct Case {
    Origin origin;
    std::optional<Tick> ruled_in;
    central::Answer<Ruling> answer;  ///< The last with a ruling.
  };

  virtual void open_tick() {}
  /// Rules on reports(). It is called again in the tick whenever more have come that were made in it.
  virtual void decide(Effects& effects) = 0;
  virtual void on_confirmed(RobotId /*robot*/, Effects& /*effects*/) {}

  void file(RobotId robot, const Origin& origin, Report report) {
    cases_[robot].origin = origin;
    reports_.insert_or_assign(robot, std::move(report));
  }

  void receive(const Packet& packet, Round round, std::vector<RobotId>& confirmed, Effects& effects) {
    const auto* submission =
        std::get_if<central::Submission<Report>>(packet.message->as<Mail>(Channel::central));
    if (submission == nullptr || packet.from == kArbiter) return;
    const Origin origin{packet.sent, packet.epoch, rounds_under_way(packet, tick_, round, rounds_),
                        submission->ruled_on};
    if (submission->echo < epoch_)
      effects.send(packet.from, Mail{central::Answer<Ruling>{.uplink = origin.uplink}}, Channel::central);
    if (submission->echo != epoch_) return;
    Case& known = cases_[packet.from];
    if (packet.sent > known.origin.tick) {
      // A report that is late anyway is not worth another decision in this tick.
      const bool is_too_late = considered_ > 0 && (packet.sent < tick_ || reports_.contains(packet.from));
      if (!is_too_late) return file(packet.from, origin, submission->report);
      auto& held = held_over_[packet.from];
      if (packet.sent > held.first.tick) held = {origin, submission->report};
    } else if (known.answer.ruling && packet.sent == known.answer.about &&
               packet.epoch == known.answer.life) {
      if (submission->confirms && known.answer.kind == central::AnswerKind::confirm) {
        known.answer.kind = central::AnswerKind::settled;
        if (packet.sent == tick_) confirmed.push_back(packet.from);
      }
      known.answer.uplink = origin.uplink;
      effects.send(packet.from, Mail{known.answer}, Channel::central);
    }
  }

  /// Whether to rule now: as many have reported as in the last tick, or the wait for the rest is over.
  bool ready(Round round, Effects& effects) {
    if (epoch_ > Epoch{0} && tick_ == first_tick_) return false;
    if (!deadline_) deadline_ = std::min(round + std::max(0, (rounds_ / 3) - 1), Round{rounds_});
    if (reports_.size() >= expected_ || round >= deadline_) return true;
    effects.wake_by(*deadline_);
    return false;
  }

  Epoch epoch_;
  int rounds_;
  std::optional<Tick> first_tick_;
  Tick tick_;
  std::optional<Round> deadline_;
  std::size_t expected_ = 0;
  std::size_t considered_ = 0;  ///< How many reports the method has decided on.
  std::map<RobotId, Report> reports_;
  std::map<RobotId, std::pair<Origin, Report>> held_over_;  ///< For the next tick.
  std::map<RobotId, Case> cases_;
};

}  // namespace fleetpact
