// How scenarios and frames are stored in a trace and sent to other hosts.
//
// Old traces must go on opening. So a struct that they hold gets a new member only at the end of its
// `fields`, with a default that means what old traces meant, and an enum a new name only at its end.
#pragma once

#include <cmath>
#include <memory>

#include "protocol/core/wire.hpp"
#include "runtime/sim/observer.hpp"

namespace fleetpact {

template <>
struct wire::Codec<Map> {
  static void write(Writer& out, const Map& map);
  static void read(Reader& in, Map& map);
};

/// Reading a scenario also checks that it holds together: that it has a map, that its numbers are in range,
/// and that its faults name its robots.
template <>
struct wire::Codec<Scenario> {
  static void write(Writer& out, const Scenario& scenario);
  static void read(Reader& in, Scenario& scenario);
};

/// Throws wire::Malformed with `what` unless `holds`.
inline void expect(bool holds, const char* what) {
  if (!holds) throw wire::Malformed(what);
}

/// Beyond anything that a scenario file may say, and small enough that no sum of two overflows.
inline constexpr std::int64_t kLarge = 1'000'000'000;

inline bool is_modest(double number) { return std::abs(number) <= kLarge; }
inline bool is_modest(Point point) { return is_modest(point.x) && is_modest(point.y); }
inline bool is_modest(Tick tick) { return tick.value >= 0 && tick.value <= kLarge; }
inline bool is_modest(const Pose& pose) { return is_modest(pose.position) && is_modest(pose.heading); }

/// Whether `id` is one of so many robots, or the arbiter.
constexpr bool is_among(RobotId id, std::size_t robots) { return id == kArbiter || index_of(id) < robots; }

}  // namespace fleetpact
