// Agreement among the robots that a conflict touches, over the relay, for any method.
//
// One robot proposes under a ballot and calls some others. Each promises itself to the greatest ballot
// that calls it, and reports. The proposer puts the reports to the method's decision function, which
// either calls more robots or gives a verdict. A verdict can bind only those who promised: no majority
// speaks for an absent robot. Only robots that are called pass notices on, so nothing floods the fleet.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/arbitration/arbiter.hpp"
#include "protocol/arbitration/ballot.hpp"
#include "protocol/arbitration/relay.hpp"

namespace fleetpact {

template <class Report, class Verdict>
class Consensus {
 public:
  /// What one participant says. Only the proposer's has `called` and `verdict`.
  struct Word {
    Report report;
    std::vector<RobotId> called;
    std::optional<Verdict> verdict;

    static auto fields(auto& self, auto&& visit) { return visit(self.report, self.called, self.verdict); }
  };

  struct Mail {
    Ballot ballot;
    std::vector<typename Relay<Word>::Notice> notices;

    static auto fields(auto& self, auto&& visit) { return visit(self.ballot, self.notices); }
  };

  /// Time is counted in rounds since the run began. The proposer waits for `patience` of them after
  /// the last news, and then goes on without those who have not answered.
  Consensus(RobotId self, Epoch epoch, std::int64_t patience)
      : self_(self), patience_(patience), relay_(self, epoch) {}

  /// The ballot that this robot has promised itself to, until there is a verdict or the proposer is lost.
  std::optional<Ballot> promised() const { return open_ ? ballot_ : std::nullopt; }

  /// A proposer starts by promising itself to its own ballot.
  void propose(Ballot ballot, Report report, std::int64_t now) { promise(ballot, std::move(report), now); }

  /// Whether `mail` calls this robot under a ballot that it may still promise itself to.
  bool invites(const Mail& mail) const {
    if (mail.ballot == ballot_ || (open_ && mail.ballot < ballot_)) return false;
    return std::ranges::any_of(mail.notices, [&](const auto& notice) {
      return notice.origin == mail.ballot.proposer && !notice.content.verdict &&
             std::ranges::count(notice.content.called, self_) > 0;
    });
  }

  /// What the proposer of an invitation has reported, and whom it has called.
  static const Report& report_in(const Mail& invitation) { return proposal_in(invitation).report; }
  static const std::vector<RobotId>& called_by(const Mail& invitation) {
    return proposal_in(invitation).called;
  }

  void promise(Ballot ballot, Report report, std::int64_t now) {
    ballot_ = ballot;
    open_ = true;
    last_news_ = now;
    due_ = now + kRepeatAfter;
    relay_.clear();
    relay_.post({std::move(report), {}, std::nullopt}, kMaxHops);
  }

  /// Returns the verdict when it first arrives.
  std::optional<Verdict> receive(const Mail& mail, std::int64_t now) {
    if (mail.ballot != ballot_) return std::nullopt;
    stirred_ = true;
    bool tells_verdict = false;
    for (const auto& notice : mail.notices) {
      if (relay_.receive(notice)) last_news_ = now;
      tells_verdict = tells_verdict || notice.content.verdict.has_value();
    }
    const Word* chair = relay_.from(mail.ballot.proposer);
    if (chair == nullptr || !chair->verdict) return std::nullopt;
    if (std::exchange(open_, false)) return chair->verdict;
    if (!tells_verdict) relay_.repeat();  // The sender has missed it.
    return std::nullopt;
  }

  /// For the proposer: the reports so far, its own included.
  std::map<RobotId, Report> reports() const {
    std::map<RobotId, Report> found{{self_, own().report}};
    for (const RobotId robot : own().called) {
      if (const Word* word = relay_.from(robot)) found.emplace(robot, word->report);
    }
    return found;
  }
  const std::vector<RobotId>& called() const { return own().called; }

  /// Whether this robot is the proposer, and has heard from all whom it called or waited long enough.
  bool ready(std::int64_t now) const {
    if (!open_ || !ballot_ || ballot_->proposer != self_) return false;
    return now - last_news_ >= patience_ ||
           std::ranges::all_of(called(), [&](RobotId robot) { return relay_.from(robot) != nullptr; });
  }

  void call(const std::vector<RobotId>& more, std::int64_t now) {
    Word word = own();
    word.called.insert(word.called.end(), more.begin(), more.end());
    relay_.post(std::move(word), kMaxHops);
    last_news_ = now;
  }

  void conclude(Verdict verdict) {
    Word word = own();
    word.verdict = std::move(verdict);
    const bool alone = word.called.empty();
    relay_.post(std::move(word), alone ? 0 : kMaxHops);
    stirred_ = true;
    open_ = false;
  }

  /// What to broadcast now. While promised() holds, call this again by due().
  std::optional<Mail> speak(std::int64_t now) {
    if (open_ && now - last_news_ > kLeases * patience_) open_ = false;
    if (open_ && now >= due_) {
      relay_.repeat();
      due_ = now + kRepeatAfter;
    }
    // A robot calls this in every round for the rest of its life, long after the verdict.
    if (!ballot_ || !(std::exchange(stirred_, false) || open_)) return std::nullopt;
    Mail mail{*ballot_, relay_.take_outgoing()};
    return mail.notices.empty() ? std::nullopt : std::optional(std::move(mail));
  }
  std::int64_t due() const { return due_; }

 private:
  static constexpr int kMaxHops = 4096;
  static constexpr int kRepeatAfter = 2 * kRoundTrip;
  /// A promise outlasts the proposer's patience by this factor, and then lapses.
  static constexpr int kLeases = 3;

  const Word& own() const { return *relay_.from(self_); }

  static const Word& proposal_in(const Mail& invitation) {
    return std::ranges::find(invitation.notices, invitation.ballot.proposer, &Relay<Word>::Notice::origin)
        ->content;
  }

  RobotId self_;
  std::int64_t patience_;
  Relay<Word> relay_;
  std::optional<Ballot> ballot_;
  bool open_ = false;
  bool stirred_ = false;  ///< The relay may have something to pass on, even if the ballot is closed.
  std::int64_t last_news_ = 0;
  std::int64_t due_ = 0;
};

}  // namespace fleetpact
