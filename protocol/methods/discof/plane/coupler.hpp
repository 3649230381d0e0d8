#pragma once

#include "protocol/arbitration/consensus.hpp"
#include "protocol/methods/discof/plane/couple.hpp"
#include "protocol/methods/discof/plane/driver.hpp"
#include "protocol/methods/discof/plane/navigator.hpp"
#include "protocol/methods/discof/plane/neighbourhood.hpp"

namespace fleetpact::discof::plane {

/// Forms coupling groups by consensus. A robot that has promised itself to one adds nothing to its chain
/// until the verdict, which is therefore sure to begin at its head.
class Coupler {
 public:
  Coupler(const Network& network, Epoch epoch, const Driver& driver, Navigator& navigator,
          const Neighbourhood& neighbours);

  bool is_promised() const { return consensus_.promised().has_value(); }
  /// In each round, before anything else. `round_trip` is in rounds.
  void set_time(Tick tick, Round round, std::int64_t round_trip);
  void receive(const Packet& packet);
  /// Last in each round. Returns the passages that a verdict has given this robot, if one has come.
  Passages speak(Effects& effects);

 private:
  /// The member's own intent, and then those of the robots that it senses.
  using MemberReport = std::vector<Intent>;

  MemberReport report() const;
  void chair(Effects& effects);
  void adopt(const Verdict& verdict);

  const Network& network_;
  const Driver& driver_;
  Navigator& navigator_;
  const Neighbourhood& neighbours_;
  Consensus<MemberReport, Verdict> consensus_;
  Tick tick_;
  Round round_;
  Passages given_;
};

}  // namespace fleetpact::discof::plane
