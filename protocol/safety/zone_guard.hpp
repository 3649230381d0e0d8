// Keeps a zone of a lane map to one robot, by sensing alone. It lies under the Follower, and so under any
// method.
//
// - A robot *has* a zone while its origin is in it, or the braking that it last commanded leads into it.
//   Either way its braking envelope, which every neighbour senses, touches the zone.
// - It may come to have a zone only in a tick in which no other robot's envelope touches it, and in which it
//   ranks above every robot that could get there with one move. So no two have it at once.
// - Ranks are drawn anew for each tick from the tick and the ids. A robot that stands near a zone and does
//   not want it only costs the others a tick or two, and none that wants it is passed over for ever.
// - Otherwise it stops short of the zone: while it still can, so far back that the one inside can get out.
//
// Two robots that could both come to have a zone must sense each other, so the range covers the zone.
// The guard does not know who is to go first for other reasons. A method that orders its robots should count
// two of them as in each other's way while both are within zone_margin() of one zone: see zone_visits().
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/graph/zone_visits.hpp"
#include "protocol/core/method.hpp"
#include "protocol/core/mind.hpp"

namespace fleetpact {

/// A robot that rests farther than this from a zone is never taken to be in it.
inline double zone_margin(double sensor_error) { return kLaneTolerance + 0.002 + (2 * sensor_error); }

class ZoneGuard {
 public:
  /// `lanes` must outlive it.
  ZoneGuard(RobotId self, const Body& body, const LaneMap& lanes, double tick_seconds, double sensor_error);

  /// Once in each tick, before anything else. `senses` must stay valid until the next call.
  void open(const Senses& senses) { senses_ = &senses; }
  void follow(const Path& path);

  /// How far towards `target` a body at `at` may drive, whose last command stops it at `stop`. Adds the
  /// robots that hold it back to `objectors`.
  double limit(double at, double stop, double target, std::vector<RobotId>& objectors) const;

 private:
  /// One visit to a zone, within three distances of it.
  struct Passage {
    ZoneVisit inside;
    ZoneVisit at_the_edge;
    ZoneVisit in_the_way;
  };

  bool outranks(RobotId other) const;
  bool keeps_out(const SensedBody& other, LaneMap::Index zone) const;
  bool keeps_back(const SensedBody& other, LaneMap::Index zone) const;

  RobotId self_;
  const LaneMap& lanes_;
  double tick_seconds_;
  double sensor_error_;
  double horizon_;
  double room_to_leave_;
  const Senses* senses_ = nullptr;
  Path path_;
  std::vector<Passage> passages_;
};

/// The shortest radio range at which the guard keeps every zone to one robot.
struct ZoneRange {
  double metres = 0;  ///< 0 with no zones, or for a fleet of one.
  std::string refusal{};
};

ZoneRange zone_range(const Setting& setting, std::span<const Mission> fleet);

}  // namespace fleetpact
