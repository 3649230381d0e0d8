// The robot of an outside vehicle, whose way is decided by a method's mind.
//
// That mind senses its neighbours where their vehicles report themselves, and itself at the place on its
// path that its own has come to. All are discs, wide enough for their errors.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "protocol/core/inner_mind.hpp"
#include "protocol/motion/vehicle/base_extender.hpp"

namespace fleetpact::vehicle {

/// The mission that a method plans for: of a disc, from where that has room.
Mission as_a_disc(Mission mission, const Setting& setting);

class Robot final : public Mind {
 public:
  /// `setting` must outlive it. `mind` is the method's mind, for the disc of `body`.
  Robot(const Setting& setting, RobotId id, Epoch epoch, const Body& body, std::unique_ptr<Mind> mind);

  void sense(const Senses& senses, Effects& effects) override;
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override;
  void sketch(Sketch& sketch) const override;
  void set_mission(const Mission& mission) override { mind_.set_mission(as_a_disc(mission, setting_)); }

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
  InnerMind mind_;
  std::optional<Sidestep> sidestep_;
  bool has_woken_mind_ = false;
  bool had_room_ = false;  ///< At some time in this life. If not, another would do no better.
  bool has_resigned_ = false;
  Senses view_;
  std::vector<Body> discs_;  ///< Of the bodies in view.
};

}  // namespace fleetpact::vehicle
