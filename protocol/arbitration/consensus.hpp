// Agreement among the robots that a conflict touches, over the relay, for any method.
//
// One robot proposes under a ballot and calls some others. Each promises itself to the greatest ballot
// that calls it, and reports. The proposer puts the reports to the method's decision function, which
// either calls more robots or gives a verdict. A verdict can bind only those who promised: no majority
// speaks for an absent robot. Only robots that are called pass notices on, so nothing floods the fleet.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/arbitration/ballot.hpp"
#include "protocol/core/mind.hpp"

namespace fleetpact {

struct ConsensusTiming {
  int rounds = 64;  ///< Setting::rounds.
  /// The proposer waits for so many rounds after the last news, and then goes on without those who have not
  /// answered.
  std::int64_t patience = 16;
  std::int64_t period =
      1;  ///< For a method that talks in only one of so many ticks. The others do not count.
};

/// All of Consensus that does not depend on what is agreed.
class ConsensusCore {
 public:
  ConsensusCore(RobotId self, Epoch epoch, const ConsensusTiming& timing);
  ConsensusCore(ConsensusCore&& other) noexcept;
  ConsensusCore& operator=(ConsensusCore&& other) noexcept;
  ~ConsensusCore();

  /// In each round, before anything else.
  void set_time(Tick tick, Round round) {
    tick_ = tick;
    round_ = round;
  }
  /// How long a round trip to a neighbour may take, in rounds, if the robot has measured that. Patience and
  /// repeats stretch to suit it. Without this they suit the delays of the consensus's own mail.
  void expect_round_trip(std::int64_t rounds) { round_trip_ = rounds; }
  /// Multiplies the patience, for a radio that loses so much that an answer takes that many tries.
  void stretch_patience(std::int64_t factor) { stretch_ = factor; }
  /// In rounds since the run began.
  std::int64_t now() const;

  /// The ballot that this robot has promised itself to, until there is a verdict or the proposer is lost.
  const std::optional<Ballot>& promised() const { return promised_; }

  /// Ends a promise without a verdict, for a robot that has learnt otherwise that the talks are over.
  void release() { promised_.reset(); }

  // For the proposer.
  void call(const std::vector<RobotId>& more);
  const std::vector<RobotId>& called() const;
  /// Whether this robot is the proposer, and has heard from all whom it called or waited long enough.
  bool ready() const;

  /// Last in each round: broadcasts on Channel::consensus, and asks to be woken for the next repeat. Given
  /// `is_in_range`, it relays a report only where it has to, which suits large reports on a good radio.
  void speak(Effects& effects, const std::function<bool(RobotId)>& is_in_range = {});

 protected:
  using Content = std::shared_ptr<const Message>;
  struct Call {
    Ballot ballot;
    const Message* report = nullptr;
    const std::vector<RobotId>* called = nullptr;
  };

  std::optional<Call> call_in(const Packet& packet) const;
  void promise_with(Ballot ballot, Content report);
  std::optional<std::pair<Ballot, Content>> take(const Packet& packet);
  std::vector<std::pair<RobotId, const Message*>> contents() const;
  void conclude_with(Content verdict);

 private:
  struct State;

  std::int64_t round_trip() const;
  std::int64_t patience() const;

  std::unique_ptr<State> state_;
  // What every round needs is kept here, so that a robot with nothing to agree on touches no more memory.
  Tick tick_;
  Round round_;
  std::int64_t round_trip_ = 0;
  std::int64_t stretch_ = 1;
  std::optional<Ballot> promised_;
  bool has_news_ = false;  ///< The relay may have something to pass on, even if the ballot is closed.
};

/// `Report` and `Verdict` are structs that list their `fields`.
template <class Report, class Verdict>
class Consensus final : public ConsensusCore {
 public:
  /// It lasts as long as its packet.
  struct Invitation {
    Ballot ballot;
    const Report& report;  ///< The proposer's.
    const std::vector<RobotId>& called;
  };
  struct Outcome {
    Ballot ballot;
    Verdict verdict;
  };

  using ConsensusCore::ConsensusCore;

  /// A proposer starts by promising itself to its own ballot, and then calls others.
  void propose(Ballot ballot, Report report) { promise(ballot, std::move(report)); }

  /// If the packet calls this robot under a ballot that it may still promise itself to.
  std::optional<Invitation> invitation(const Packet& packet) const {
    const std::optional<Call> found = call_in(packet);
    const Report* report = found ? found->report->template as<Report>() : nullptr;
    if (report == nullptr) return std::nullopt;
    return Invitation{found->ballot, *report, *found->called};
  }
  void promise(Ballot ballot, Report report) { promise_with(ballot, Message::of(std::move(report))); }

  /// For every packet, after any promise. Returns the verdict when it first arrives.
  std::optional<Outcome> receive(const Packet& packet) {
    const auto taken = take(packet);
    const Verdict* verdict = taken ? taken->second->template as<Verdict>() : nullptr;
    return verdict == nullptr ? std::nullopt : std::optional(Outcome{taken->first, *verdict});
  }

  /// For the proposer: the reports so far, its own included.
  std::map<RobotId, Report> reports() const {
    std::map<RobotId, Report> found;
    for (const auto& [robot, content] : contents()) {
      if (const Report* report = content->template as<Report>()) found.emplace(robot, *report);
    }
    return found;
  }
  void conclude(Verdict verdict) { conclude_with(Message::of(std::move(verdict))); }
};

}  // namespace fleetpact
