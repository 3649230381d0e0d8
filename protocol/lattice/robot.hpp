// A robot in the plane whose way is decided by a grid method's mind.
//
// Starts and goals seldom lie on the lattice. So a robot first drives to the centre of its cell, and
// once in its goal's cell it docks: it drives straight to the goal. There it is in the way of up to four
// cells, which the grid method cannot ask it to leave. A robot that is held up therefore pleads, between
// two steps, and those nearby return to their centres for a while.
#pragma once

#include <memory>
#include <optional>

#include "geometry/distance_field.hpp"
#include "protocol/lattice/guest.hpp"
#include "protocol/lattice/walker.hpp"

namespace fleetpact::lattice {

/// What the robots of one process share.
struct Commons {
  Setting setting;  ///< In the plane.
  Layout layout;
  std::unique_ptr<Method> grid_method;
  DistanceCache distances{layout.lattice.grid()};
};

struct Plea {
  Point place;
  double radius = 0;
  /// Whether it needs the lattice round `place` clear of docked robots. If not, it is docking at `place`,
  /// and needs those that stand near to lean out of its way.
  bool for_passage = false;

  static auto fields(auto& self, auto&& visit) { return visit(self.place, self.radius, self.for_passage); }
};

class Robot final : public Mind {
 public:
  /// `commons` must outlive it.
  Robot(const Commons& commons, RobotId id, const Mission& mission, Epoch epoch);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override { guest_.sketch(sketch); }

 private:
  enum class Walk : std::uint8_t { along_an_edge, to_the_centre, to_a_dock };

  Point position() const { return senses_->pose.position; }
  void note_progress();
  void heed_guest(Effects& effects);
  void drive(Effects& effects);
  void settle();
  void walk(Walk kind, Point place);
  bool is_resigned() const;
  void report(Effects& effects);
  void plead(Effects& effects) const;
  void heed(const Plea& plea, RobotId from);
  bool insists_on_docking() const;
  Tick after_courtesy() const;
  void stay_centred();
  std::optional<Point> place_clear_of(const Plea& plea) const;

  const Commons& commons_;
  const Layout& layout_;
  RobotId id_;
  Mission mission_;
  Walker walker_;
  Guest guest_;

  const Senses* senses_ = nullptr;
  Cell here_;
  Walk walk_ = Walk::to_the_centre;  ///< The last that it began.
  Tick centred_until_;               ///< It keeps off its dock before this.
  Tick leans_until_;                 ///< Before this it puts `lean_` ahead of its goal.
  std::optional<Point> lean_;        ///< Where it docks for another robot's sake.

  std::optional<Point> goal_;  ///< Of its errand.
  std::shared_ptr<const DistanceField> to_goal_;
  int nearest_ = kUnreachable;      ///< The fewest steps that it has been from its goal's cell.
  std::int64_t vain_steps_ = 0;     ///< Since it came nearer.
  std::int64_t docking_steps_ = 0;  ///< In the cell of a goal that it has yet to touch.
  Outlook guests_outlook_;
  std::int64_t hopeless_steps_ = 0;  ///< Since the guest gave up.
  std::optional<Outlook> cut_off_;   ///< If the lattice has no way to its goal.
};

}  // namespace fleetpact::lattice
