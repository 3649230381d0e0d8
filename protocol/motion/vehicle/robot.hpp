// The robot of an outside vehicle, whose way is decided by a method's mind.
//
// That mind senses its neighbours where their vehicles report themselves, and itself at the place on its
// path that its own has come to. All are discs, wide enough for their errors.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocol/motion/vehicle/base_extender.hpp"

namespace fleetpact::vehicle {

/// The body that a method plans for.
Body disc_for(Body body, double position_error);

/// A place near `place` for that disc which is clear of the walls, and of the neighbours as far as it can be.
Point place_with_room(Point place, const SafetyMargins& margins, const FloorPlan& plan,
                      std::span<const BaseGuard::Neighbour> neighbours = {});

class Robot final : public Mind {
 public:
  /// `setting` must outlive it. `mind` is the method's mind, for the disc of `body`.
  Robot(const Setting& setting, RobotId id, Epoch epoch, const Body& body, std::unique_ptr<Mind> mind);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override;

 private:
  /// A vehicle may start anywhere within its error, so it first moves to where its disc has room.
  struct Sidestep {
    Point to;
    Tick until;
  };

  bool make_room(const Senses& senses);
  bool is_cramped() const;
  void show(const Senses& senses);

  const Setting& setting_;
  SafetyMargins margins_;
  BaseExtender extender_;
  std::unique_ptr<Mind> mind_;
  std::optional<Sidestep> sidestep_;
  bool has_woken_mind_ = false;
  bool had_room_ = false;  ///< At some time in this life. If not, another would do no better.
  bool has_resigned_ = false;
  Senses view_;
  std::vector<Body> discs_;  ///< Of the bodies in view.
  std::optional<Round> minds_wake_;
};

}  // namespace fleetpact::vehicle
