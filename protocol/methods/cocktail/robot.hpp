#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "protocol/methods/cocktail/navigator.hpp"
#include "protocol/methods/cocktail/patience.hpp"
#include "protocol/methods/cocktail/rail.hpp"
#include "protocol/methods/cocktail/stepper.hpp"

namespace fleetpact::cocktail {

/// One robot of the cocktail method. It is given no map, and it neither speaks nor listens.
class Robot final : public Mind {
 public:
  /// The rules must outlive it.
  Robot(const Rules& rules, Mission mission, std::uint64_t seed);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {}
  void sketch(Sketch& sketch) const override;

 private:
  /// The way to one goal.
  struct Leg {
    std::size_t number = 0;
    Navigator navigator;
    std::optional<Rail> rail;  ///< In place of the navigator, for a robot with a route.
    Patience patience;
  };

  void start_cycle(const Senses& senses, Effects& effects);
  void pursue(Point goal, const Senses& senses, std::span<const VisibleObject> objects, Effects& effects);
  void start_leg(std::size_t number, const Senses& senses);
  void take_stock(const Navigator::Course& course, const Senses& senses, Effects& effects);
  /// For a robot with nowhere to go: out of the path of the nearest one that is moving.
  Point give_way(std::span<const VisibleObject> objects) const;

  const Rules& rules_;
  Mission mission_;
  std::uint64_t seed_;
  Stepper stepper_;
  Gait gait_;
  std::optional<Leg> leg_;
  bool is_cut_off_ = false;
  bool is_held_up_ = false;
  std::vector<RobotId> in_the_way_;
  const Senses* senses_ = nullptr;
};

}  // namespace fleetpact::cocktail
