#include "protocol/methods/discof/plane/passing_order.hpp"

#include <algorithm>

#include "geometry/plane/bisect.hpp"

namespace fleetpact::discof::plane {
namespace {

/// The passages of `other` that come before one of `robot`.
std::span<const Passage> earlier_passages(const Intent& other, RobotId robot, Turn turn) {
  const auto end = std::ranges::partition_point(other.passages, [&](const Passage& passage) {
    return std::pair(passage.turn, other.robot) < std::pair(turn, robot);
  });
  return {other.passages.begin(), end};
}

/// How much of `passage` is out of the way of `earlier`, with a little to spare.
double share_clear_of(const Passage& passage, const Passage& earlier, double apart) {
  const auto is_clear = [&](double share) {
    Passage part = passage;
    part.to.at = between(passage.from.at, passage.to.at, share);
    return !meets(part, earlier, 1.04 * apart);
  };
  constexpr int kHalvings = 4;
  return is_clear(0) ? bisect(0, 1, kHalvings, is_clear).first : 0;
}

}  // namespace

Clearance clearance_of(const Network& network, const Intent& mine, View others) {
  Clearance clearance;
  Turn stretch = 0;  // The first turn since a spot where it may stop.
  double metres = 0;
  for (const Passage& passage : mine.passages) {
    if (stretch == 0 || network.may_stop(passage.from)) {
      if (metres > mine.lookahead + (3 * network.pitch())) break;
      stretch = passage.turn;
    }
    metres += passage.length();
    double share = 1;
    const bool is_open = !clearance.after;
    for (const Intent* other : others) {
      const std::span<const Passage> earlier = earlier_passages(*other, mine.robot, passage.turn);
      const Spot& stands = earlier.empty() ? other->here : earlier.back().to;
      if (other->is_sensed && network.runs_into(passage, mine.reach, stands, other->reach)) {
        if (clearance.turn >= stretch || is_open) clearance = {stretch - 1};
        return {clearance.turn, clearance.short_of, stretch, other->robot};
      }
      const double apart = network.apart(mine.reach, other->reach);
      for (const Passage& theirs : is_open ? earlier : earlier.first(0)) {
        if (!meets(passage, theirs, apart)) continue;
        // It could not get back to its vertex if the other gave up.
        share = network.is_one_way(passage) ? 0 : std::min(share, share_clear_of(passage, theirs, apart));
        clearance.after = other->robot;
      }
    }
    if (!is_open) continue;
    clearance.turn = passage.turn;
    clearance.short_of = (1 - share) * passage.length();
    if (share == 0) clearance = {passage.turn - 1, 0, {}, clearance.after};
  }
  return clearance;
}

}  // namespace fleetpact::discof::plane
