#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "protocol/core/inner_mind.hpp"
#include "protocol/motion/lattice/layout.hpp"

namespace fleetpact::lattice {

/// A grid method's mind, shown the plane as a grid and lattice steps as ticks.
///
/// A body between cells is shown in the nearest one. Each other cell that it is in the way of holds a
/// stand-in: a body with an id beyond the fleet's, which never answers.
class GridMind {
 public:
  /// `layout` must outlive it.
  GridMind(const Layout& layout, std::unique_ptr<Mind> mind) : layout_(layout), mind_(std::move(mind)) {}

  /// For the central arbiter, in every tick.
  void open(Tick tick, Effects& effects);
  /// For a robot, in a tick that begins a step.
  void open(const Senses& senses, Cell here, bool can_move, Effects& effects);
  /// In any tick. Mail that comes between two steps waits for the next.
  void hear(Tick now, Round round, std::span<const Packet> inbox, Effects& effects);
  void sketch(Sketch& sketch) const;
  void set_mission(const Mission& in_cells) { mind_.set_mission(in_cells); }

  /// The cell that the mind has asked to move to since this was last called.
  std::optional<Cell> take_move() { return std::exchange(move_, std::nullopt); }

 private:
  void show_bodies(const Senses& senses, Cell here);
  void translate(Effects& effects);

  const Layout& layout_;
  InnerMind mind_;
  bool is_arbiter_ = false;
  Senses view_;
  std::optional<Cell> move_;
  std::vector<Packet> waiting_;
};

}  // namespace fleetpact::lattice
