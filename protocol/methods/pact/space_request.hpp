// What robots tell the arbiter χ, and what it answers (sections V-C to V-F). No plan is in it: only the
// spot that a robot wants, and the stretch of floor that it needs next.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "protocol/core/mind.hpp"
#include "protocol/methods/pact/polyline.hpp"

namespace fleetpact::pact {

/// L = (τ, ℓ). The older request is the greater.
struct Priority {
  Tick since;
  std::uint32_t label = 0;
  RobotId origin{};  ///< I_p: whose request it is, however often it is lent on.

  friend bool operator==(const Priority&, const Priority&) = default;
  friend auto operator<=>(const Priority& a, const Priority& b) {
    return std::tie(b.since, a.label, a.origin) <=> std::tie(a.since, b.label, b.origin);
  }
  static auto fields(auto& self, auto&& visit) { return visit(self.since, self.label, self.origin); }
};

/// A personal space request (S, d, T).
struct SpaceRequest {
  Priority priority;
  Point spot;
  double stay = 0;  ///< In seconds.
  /// A few radii of the robot's way. It runs on through a passage region or a reversible lane to the spot
  /// beyond, and is then the capsule. It is empty while the robot is pushed for another's request.
  Polyline transition{};
  std::optional<double> gate{};  ///< How far along `transition` the capsule starts, if it lies ahead.

  friend bool operator==(const SpaceRequest&, const SpaceRequest&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.priority, self.spot, self.stay, self.transition, self.gate);
  }
};

/// A forced space request: a pushed robot's way to a spot that is clear of whoever pushed it.
struct ForcedRequest {
  Priority priority;        ///< Borrowed.
  std::uint32_t depth = 1;  ///< How many pushes away from the origin it is.
  RobotId pusher{};
  Tick as_of;  ///< When the origin was last known to want its spot.
  Polyline way{};

  friend bool operator==(const ForcedRequest&, const ForcedRequest&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.priority, self.depth, self.pusher, self.as_of, self.way);
  }
};

/// A robot as a thing in the way.
struct Disc {
  RobotId id{};
  Point centre;
  double radius = 0;

  static Disc of(const SensedBody& body) { return {body.id, body.pose.position, body.body->reach()}; }

  friend bool operator==(const Disc&, const Disc&) = default;
  static auto fields(auto& self, auto&& visit) { return visit(self.id, self.centre, self.radius); }
};

struct Report {
  Point position;  ///< Where it would come to rest. Its ways start there.
  Point velocity{};
  double radius = 0;
  double horizon = 0;  ///< The longest grant that it has a use for in one tick.
  std::optional<SpaceRequest> personal{};
  std::optional<ForcedRequest> forced{};
  std::optional<Point> home{};        ///< The goal that it has to hold, once that is its last.
  std::vector<Disc> immobile{};       ///< Robots that it has found not to give way.
  std::int64_t lag = 0;               ///< As it has measured it; see RoundTrip::lag().
  std::vector<RobotId> neighbours{};  ///< Those that it senses, for a centre that only advises.

  /// The way that it drives next: the forced one, or else its own. Null if it has no request.
  const Polyline* way() const {
    if (forced) return &forced->way;
    return personal ? &personal->transition : nullptr;
  }

  static auto fields(auto& self, auto&& visit) {
    return visit(self.position, self.velocity, self.radius, self.horizon, self.personal, self.forced,
                 self.home, self.immobile, self.lag, self.neighbours);
  }
};

struct Ruling {
  std::optional<ForcedRequest> forced{};  ///< Replaces the one that it reported.
  bool is_new_way = false;                ///< Whether `forced` has a way that the robot has yet to take.
  double grant = 0;                       ///< How far it may go: on the forced way, or else on its own.
  std::vector<RobotId> waiting_on{};      ///< Those that keep the grant short.
  bool in_turn = false;  ///< They move, or have an older request, so that the wait will end by itself.
  bool covers_neighbours = false;  ///< The centre has heard from all of Report::neighbours.

  static auto fields(auto& self, auto&& visit) {
    return visit(self.forced, self.is_new_way, self.grant, self.waiting_on, self.in_turn,
                 self.covers_neighbours);
  }
};

}  // namespace fleetpact::pact
