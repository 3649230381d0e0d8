// The numbers that name robots and moments. Each is its own type, so that none can stand in for another.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>

namespace fleetpact {

/// A robot's place in the scenario's list.
enum class RobotId : std::uint32_t {};

/// The central arbiter's address.
inline constexpr RobotId kArbiter{std::numeric_limits<std::uint32_t>::max()};

constexpr std::uint32_t index_of(RobotId robot) { return static_cast<std::uint32_t>(robot); }

/// A place in Setting::stations.
enum class StationId : std::uint32_t {};
/// A place in the scenario's list of jobs.
enum class JobId : std::uint32_t {};

/// A point on a scale that counts up. The difference of two is a plain number.
template <class Tag>
struct Ordinal {
  std::int64_t value = 0;

  friend constexpr auto operator<=>(const Ordinal&, const Ordinal&) = default;
  friend constexpr Ordinal operator+(Ordinal at, std::int64_t steps) { return {at.value + steps}; }
  friend constexpr Ordinal operator-(Ordinal at, std::int64_t steps) { return {at.value - steps}; }
  friend constexpr std::int64_t operator-(Ordinal a, Ordinal b) { return a.value - b.value; }
  constexpr Ordinal& operator++() {
    ++value;
    return *this;
  }
  static auto fields(auto& self, auto&& visit) { return visit(self.value); }
};

/// Tick t is the state after t steps.
using Tick = Ordinal<struct TickTag>;
/// A radio round within a tick. Sensing is round 0, and what is sent in one round is heard in the next.
using Round = Ordinal<struct RoundTag>;
/// One life of an actor. It is 0 for a life that starts with the run, and grows at every restart.
using Epoch = Ordinal<struct EpochTag>;

}  // namespace fleetpact
