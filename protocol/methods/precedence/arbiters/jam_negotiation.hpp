#pragma once

#include <functional>
#include <map>
#include <optional>

#include "protocol/methods/precedence/arbiters/local_mail.hpp"

namespace fleetpact::precedence {

/// One robot's part in ending a jam. A jam may reach beyond the radio's range and may take several robots
/// to move, so one of them calls the others over the relay, and decides for all who answer.
class JamNegotiation {
 public:
  JamNegotiation(const Rules& rules, RobotId self, Epoch epoch, std::function<JamReport()> make_report);

  /// Once in each round, before anything else.
  void set_clock(Tick tick, Round round);
  void expect_round_trip(std::int64_t rounds) { consensus_.expect_round_trip(rounds); }
  /// Does nothing during other talks, or soon after any.
  void propose();
  /// For a robot that no longer waits: it ends its own talks, before it drives out of the others' range.
  void withdraw();
  void receive(const Packet& packet);
  bool is_in_talks() const { return consensus_.promised().has_value(); }
  /// When the last talks that this robot took part in reached a verdict.
  Tick last_closed() const { return last_closed_; }
  /// Last in each round. Returns this robot's part of a verdict that has just been reached.
  std::optional<Reroute> speak(Effects& effects);

 private:
  JamReport brief_report() const;
  std::vector<RobotId> whom_to_call(const std::map<RobotId, JamReport>& heard) const;
  Reroutes judge(const std::map<RobotId, JamReport>& heard) const;
  void close(Reroutes verdict);

  const Rules& rules_;
  RobotId self_;
  std::function<JamReport()> make_report_;
  JamConsensus consensus_;
  Tick tick_;
  Tick last_closed_;
  int fruitless_ = 0;  ///< Talks in a row that have moved nobody.
  std::optional<Reroute> reroute_;
};

}  // namespace fleetpact::precedence
