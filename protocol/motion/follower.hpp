// How a method moves in the plane. It gives a path and says how far along it the robot is cleared; a Follower
// takes the body there, and never out of the robot's own space. The method does not learn what kind of body
// it has.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "geometry/plane/path.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {

/// Places on the path are arc lengths, in metres.
class Follower {
 public:
  /// For whatever kind of body the run has. `setting` has a plane, and must outlive it.
  static std::unique_ptr<Follower> make(RobotId self, const Body& body, const Setting& setting);
  virtual ~Follower() = default;

  /// Once in each tick, before anything else.
  virtual void sense(const Senses& senses) = 0;

  /// Takes a new path, before this tick's driving. The body should be on it; if in several places, then at
  /// the one nearest to `hint`. Unless can_halt(), the path has to keep to the old one as far as
  /// stopping_point().
  virtual void follow(Path path, double hint) = 0;
  /// The same for a path that starts where the body is.
  void follow(Path path) { follow(std::move(path), 0); }
  /// Keeps what the body needs to stop, and goes on from there by `onward`, which starts at stopping_pose().
  void branch_off(const Path& onward);

  /// Commands this tick's motion towards `target`, ahead or behind, such that the body can stop there. If it
  /// is too late for that, the body brakes, and then comes back. A later call in the tick replaces an earlier
  /// one.
  virtual void drive_to(double target, Effects& effects) = 0;
  /// The same, but it never backs up.
  void advance(double limit, Effects& effects) { drive_to(std::max(limit, at()), effects); }
  /// Whether this tick's command may change with its limit. Finding a command takes work.
  virtual bool depends_on(double old_limit, double new_limit) const = 0;
  /// After driving: tells a body that looks ahead where it will probably go beyond the end of its path.
  /// `beyond` gets that end, and is not called for a body that has no use for the answer.
  virtual void preview(const std::function<std::vector<Point>(Point)>& /*beyond*/,
                       Effects& /*effects*/) const {}

  virtual const Path& path() const = 0;
  /// False before it has a path. Off its path it commands nothing, so the body comes to rest.
  virtual bool on_path() const = 0;
  virtual double at() const = 0;
  /// Where it comes to rest if it is cleared no further: the nearest place that it can promise.
  virtual double stopping_point() const = 0;
  /// The same as a pose, or where the body is if it is on no path.
  Pose stopping_pose() const { return on_path() ? path().pose_at(stopping_point()) : pose(); }
  /// How far it has to be cleared so as not to slow down within so many ticks.
  virtual double clearance_needed(double ticks) const = 0;
  /// Whether it can stay where it is.
  virtual bool can_halt() const = 0;
  bool finished() const { return on_path() && at() == path().length() && can_halt(); }
  /// The neighbours for whose sake the safety guard held back the last command.
  virtual const std::vector<RobotId>& held_up_by() const = 0;

 private:
  virtual Pose pose() const = 0;
};

}  // namespace fleetpact
