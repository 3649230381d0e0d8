// A robot in the plane whose way is decided by a grid method's mind. Between that mind's moves it drives
// straight to the centre of its cell, or to its goal if that lies in the cell.
#pragma once

#include <memory>
#include <optional>

#include "protocol/motion/lattice/grid_mind.hpp"
#include "protocol/motion/lattice/walker.hpp"

namespace fleetpact::lattice {

/// What the robots of one process share.
struct Shared {
  Setting setting;  ///< In the plane.
  Layout layout;
  std::unique_ptr<Method> grid_method;
};

class Robot final : public Mind {
 public:
  /// `shared` must outlive it.
  Robot(const Shared& shared, RobotId id, const Mission& mission, Epoch epoch);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override { grid_mind_.sketch(sketch); }
  void set_mission(const Mission& mission) override;

 private:
  Point position() const { return senses_->pose.position; }
  void settle();
  void heed_grid_mind(Effects& effects);

  const Shared& shared_;
  const Layout& layout_;
  Mission mission_;
  Walker walker_;
  GridMind grid_mind_;

  const Senses* senses_ = nullptr;
  Tick centred_until_;  ///< It keeps off its goal before this, as the grid mind wants to move.
};

}  // namespace fleetpact::lattice
