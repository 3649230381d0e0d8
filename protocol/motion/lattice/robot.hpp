// A robot in the plane whose way is decided by a grid method's mind.
#pragma once

#include <memory>
#include <optional>

#include "geometry/grid/distance_field.hpp"
#include "protocol/motion/lattice/docker.hpp"
#include "protocol/motion/lattice/grid_mind.hpp"

namespace fleetpact::lattice {

/// What the robots of one process share.
struct Shared {
  Setting setting;  ///< In the plane.
  Layout layout;
  std::unique_ptr<Method> grid_method;
  DistanceCache distances{layout.lattice.grid()};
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
  void take(const Mission& mission);
  std::vector<Point> way_on_from(Point place) const;
  void note_progress();
  void heed_grid_mind(Effects& effects);
  void drive(Effects& effects);
  bool is_resigned() const;
  void report(Effects& effects);
  void ask_for_room(Effects& effects) const;

  const Shared& shared_;
  const Layout& layout_;
  Mission mission_;
  Docker docker_;
  GridMind grid_mind_;

  const Senses* senses_ = nullptr;
  std::shared_ptr<const DistanceField> to_goal_;
  int nearest_ = kUnreachable;   ///< The fewest steps that it has been from its goal's cell.
  std::int64_t vain_steps_ = 0;  ///< Since it came nearer.
  Outlook grid_outlook_;
  std::int64_t hopeless_steps_ = 0;  ///< Since the grid mind gave up.
  std::optional<Outlook> cut_off_;   ///< If the lattice has no way to its goal.
};

}  // namespace fleetpact::lattice
