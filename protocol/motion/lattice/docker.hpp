// Takes one body between the centres of the lattice and the places off it.
//
// Starts and goals seldom lie on the lattice. So a robot first drives to the centre of its cell, and once in
// its goal's cell it docks: it drives straight to the goal. There it is in the way of up to four cells, which
// the grid method cannot ask it to leave. A robot that is held up therefore asks for room, between two steps,
// and those nearby return to their centres, or lean aside, for a while.
#pragma once

#include <optional>

#include "protocol/motion/lattice/layout.hpp"
#include "protocol/motion/lattice/walker.hpp"

namespace fleetpact::lattice {

/// Steps for which a robot tries one thing before it tries another.
inline constexpr std::int64_t kSpell = 32;

struct RoomRequest {
  Point place;
  double radius = 0;
  /// Whether it needs the lattice round `place` clear of docked robots. If not, it is docking at `place`,
  /// and needs those that stand near to lean out of its way.
  bool for_passage = false;

  static auto fields(auto& self, auto&& visit) { return visit(self.place, self.radius, self.for_passage); }
};

class Docker {
 public:
  /// `layout` and `setting` must outlive it.
  Docker(const Layout& layout, const Setting& setting, RobotId id, const Body& body);

  /// Once a tick, before anything else. `senses` must last through it. `is_owed` says that the goal has yet
  /// to be touched.
  void sense(const Senses& senses, std::optional<Point> goal, bool is_owed);
  /// A move of the grid method. A body that is docked first returns to its centre, and the move lapses.
  void step_to(Cell next);
  /// With `is_held_up` it has nothing to lose by leaning aside on its way.
  void heed(const RoomRequest& request, RobotId from, bool is_held_up);
  void drive(Effects& effects) { walker_.drive(effects); }

  const Follower& follower() const { return walker_.follower(); }
  Cell here() const { return here_; }
  const std::optional<Point>& goal() const { return goal_; }
  bool is_idle() const { return walker_.is_idle(); }
  bool is_on_the_lattice() const { return walk_ != Walk::to_a_dock; }
  /// Requests for room and pushes may never end, so a goal that it has yet to touch comes first for half of
  /// the time.
  bool insists() const { return docking_steps_ > 0 && docking_steps_ % kSpell <= kSpell / 2; }
  /// If a body keeps it from its dock or its centre.
  std::optional<RoomRequest> request() const;

 private:
  enum class Walk : std::uint8_t { along_an_edge, to_the_centre, to_a_dock };

  Point position() const { return senses_->pose.position; }
  bool is_in_goals_cell() const { return goal_ && layout_.nearest_cell(*goal_) == here_; }
  Tick after_courtesy() const;
  void settle();
  void walk(Walk kind, Point place);
  bool gives_way_to(RobotId other, bool is_held_up) const;
  std::optional<Point> place_clear_of(const RoomRequest& request) const;

  const Layout& layout_;
  const FloorPlan& floor_;
  RobotId id_;
  double reach_;
  Walker walker_;

  const Senses* senses_ = nullptr;
  Cell here_;
  std::optional<Point> goal_;
  std::int64_t docking_steps_ = 0;   ///< In the cell of a goal that it has yet to touch.
  Walk walk_ = Walk::to_the_centre;  ///< The last that it began.
  Tick centred_until_;               ///< It keeps off its dock before this.
  Tick leans_until_;                 ///< Before this it puts `lean_` ahead of its goal.
  std::optional<Point> lean_;        ///< Where it docks for another robot's sake.
};

}  // namespace fleetpact::lattice
