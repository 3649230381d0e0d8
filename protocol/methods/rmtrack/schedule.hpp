// What an arbiter knows of a fleet: trajectories, their obstacles and labels, and progress. Reports and
// verdicts may come in any order and any number of times, since the newer of two always stands.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/plane/segment_graph.hpp"
#include "protocol/methods/rmtrack/coordination_space.hpp"
#include "protocol/methods/rmtrack/report.hpp"

namespace fleetpact::rmtrack {

/// One robot in a schedule.
struct Member {
  std::shared_ptr<const Track> track;
  Task task;
  Progress progress;
  PathStep at = 0;     ///< The paper's x.
  PathStep reach = 0;  ///< The step in which it can be at rest.
  std::optional<Obstruction> obstruction;
  Tick told_by;  ///< Verdict::heard_by, for its trajectory.
  /// These two are by the other robot. An order outlasts the other's membership.
  std::map<RobotId, std::shared_ptr<const CoordinationSpace>> spaces;
  std::map<RobotId, Order> orders;

  RobotId id() const { return progress.robot; }
  const Body& body() const { return track->trajectory().body; }
  Pose pose() const { return track->path().pose_at(progress.arc); }
  bool finished() const { return at == track->last(); }
  std::vector<Order> list_orders() const;
  /// All that the schedule knows of it.
  Report report() const;
};

/// An obstacle, as one of its two robots sees it. It lasts until the schedule changes.
struct Encounter {
  const Member* self;
  const Member* other;
  std::size_t index;  ///< In their coordination space.
  const CollisionSegment* own;
  const CollisionSegment* theirs;
  /// Empty if nobody has planned either trajectory with the other in mind.
  std::optional<RobotId> label;

  /// The first step ahead of this robot that overlaps any which the other has still to leave.
  std::optional<PathStep> first_blocked() const {
    return own->first_blocked(self->at + 1, other->at, own->last() + 1);
  }
};

class Schedule {
 public:
  /// `tracks` must outlive it.
  explicit Schedule(const TrackCache& tracks) : tracks_(&tracks) {}

  const TrackCache& tracks() const { return *tracks_; }
  const std::map<RobotId, Member>& members() const { return members_; }
  bool has(RobotId robot) const { return members_.contains(robot); }
  const Member& operator[](RobotId robot) const { return members_.at(robot); }
  std::vector<Encounter> encounters(RobotId robot) const;
  /// Later than all that it has seen.
  Stamp next_stamp(Tick now) const { return std::max(first_stamp_of(now), latest_) + 1; }

  /// False if it is about a trajectory that the schedule does not have.
  bool note(const Progress& progress);
  bool note(const Report& report);
  void apply(const Verdict& verdict);
  /// Puts a member at the start of a new trajectory, which has no labels yet.
  void assign(std::shared_ptr<const Track> track, Tick now);
  void merge(const Order& order);
  /// Drops the robots of whom there has been no news since before `tick`.
  void forget_silent(Tick tick);

  struct FlipCheck {
    bool closes_cycle = false;
    std::vector<RobotId> concerned;
  };
  /// For an obstacle that has a label. The segment graph is kept until a trajectory changes.
  FlipCheck check_flip(const Encounter& encounter) const;

 private:
  struct IndexedGraph {
    std::map<RobotId, std::uint32_t> numbers;
    /// By the two robots, lower id first: the number of their first obstacle.
    std::map<std::pair<RobotId, RobotId>, std::size_t> first_obstacles;
    std::optional<SegmentGraph> graph;
  };

  bool fits(const Order& order) const;
  void set_track(RobotId robot, std::shared_ptr<const Track> track);
  void relabel_graph(const Order& order);
  void build_graph() const;

  const TrackCache* tracks_;
  std::map<RobotId, Member> members_;
  Stamp latest_;
  mutable IndexedGraph index_;
};

}  // namespace fleetpact::rmtrack
