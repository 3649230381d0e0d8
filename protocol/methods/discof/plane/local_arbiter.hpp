// The local arbiter off the grid. A robot adds to its chain by itself, and announces it. If two claim the
// same place at once, both come to see that, and the one with the later turn gives it up. That is soon enough
// wherever a robot can back out. Where it cannot, it first waits for word from every neighbour that was sent
// no earlier than its claim: of two rivals, at least the later then knows of the other.
#pragma once

#include <deque>

#include "protocol/arbitration/round_trip.hpp"
#include "protocol/methods/discof/plane/coupler.hpp"

namespace fleetpact::discof::plane {

class LocalArbiter {
 public:
  LocalArbiter(const Network& network, Epoch epoch, Driver& driver);

  /// After the driver's. With `is_advised` it leaves the robot's way to the centre, unless the robot is held
  /// up.
  void sense(const Senses& senses, bool is_advised, Effects& effects);
  /// Passages from the centre, before hear().
  void take_advice(std::span<const Passage> passages);
  void hear(Round round, std::span<const Packet> inbox, Effects& effects);

  std::int64_t lag() const { return round_trip_.lag(); }
  Outlook outlook() const { return navigator_.outlook(); }
  const Clearance& clearance() const { return clearance_; }

 private:
  /// The first contested passage of some that it took together.
  struct Claim {
    Turn turn = 0;
    Point at;
    double length = 0;  ///< From there to the end of them.
    Tick made;
  };

  bool take(std::span<const Passage> passages, bool is_shared);
  void decide_for_itself();
  bool is_confirmed(const Claim& claim) const;
  void drive(Effects& effects);
  void speak(Round round, Effects& effects);

  const Network& network_;
  Driver& driver_;
  Navigator navigator_;
  Neighbourhood neighbours_;
  Coupler coupler_;
  RoundTrip round_trip_;
  const Senses* senses_ = nullptr;
  Tick now_{-1};
  Tick woke_;  ///< Mail from before this has waited for the robot, and says nothing of the radio.

  Clearance clearance_;
  bool has_news_ = false;  ///< For the clearance.
  std::deque<Claim> claims_;
  Tick extended_{-1};
  /// Until then the others in a manoeuvre may not have heard of it, so its passages stand although they seem
  /// broken.
  Tick settles_;
  std::vector<Advice> advice_;

  std::uint64_t announced_ = 0;  ///< The driver's revision.
  Tick spoke_{-1};
  Round next_ask_;
  int asks_ = 0;  ///< In this tick.
  bool is_asked_ = false;
};

}  // namespace fleetpact::discof::plane
