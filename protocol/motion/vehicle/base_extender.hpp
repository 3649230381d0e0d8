// Turns a mind's ways into its vehicle's base: claims what the mind has cleared, a stride at a time, and
// releases what the neighbours consent to.
#pragma once

#include <memory>
#include <optional>

#include "protocol/motion/vehicle/anchoring.hpp"
#include "protocol/motion/vehicle/cleared_path.hpp"
#include "protocol/motion/vehicle/dispatcher.hpp"
#include "protocol/safety/base_guard.hpp"

namespace fleetpact::vehicle {

class BaseExtender {
 public:
  /// `setting` must outlive it.
  BaseExtender(const Setting& setting, RobotId id, Epoch epoch, const SafetyMargins& margins);

  /// Once a tick, before anything else: reads the vehicle's report, and says what to send it.
  Dispatch open(const Senses& senses);
  /// Whenever the mind has given a way, and with none if it gives none at the start of a tick.
  void steer(std::optional<ClearedPath> way);
  void hear(const Packet& packet);
  /// After every call of the above.
  void speak(Round round, Effects& effects);

  /// What to hand the runtime as Effects::to_body: `dispatch`, and for an agent its next anchor.
  std::any to_body(Dispatch dispatch) const;

  /// False until the vehicle is settled, since a former life may have given it any base.
  bool has_started() const { return line_.has_value(); }
  /// Where the vehicle is on its path. It needs has_started().
  Point place() const { return line_->pose_at(arc_of(odometer_.driven)).position; }
  const Odometer& odometer() const { return odometer_; }
  bool can_move() const { return dispatcher_.is_well() && !stopped_by_; }
  const std::vector<BaseGuard::Neighbour>& neighbours() const { return guard_.neighbours(); }
  void sketch(Sketch& sketch) const;

 private:
  struct Alarmed {
    RobotId by{};
    Tick at;
  };

  double arc_of(double mark) const { return line_->length() - (odometer_.released - mark); }
  Path line_from(double mark) const { return line_->slice(arc_of(mark), line_->length()); }
  double seconds_since(Tick then) const { return static_cast<double>(now_ - then) * setting_.tick_seconds; }
  void look_around(const Senses& senses);
  /// How much of a line from the end of the base the robot's anchors allow it to claim.
  double length_anchored(const Path& line) const;
  bool joins_base() const;
  void take_stock();
  void release();
  void claim();
  void heed_alarm(RobotId from, Tick sent);

  const Setting& setting_;
  Epoch epoch_;
  SafetyMargins margins_;
  Dispatcher dispatcher_;
  BaseGuard guard_;

  Tick now_;
  const AnchoredReport* anchored_ = nullptr;  ///< Null unless the robot is an agent.
  std::optional<Path> line_;  ///< The base, as the mind gave it. The edges of the order are straighter.
  Odometer odometer_;
  std::optional<ClearedPath> way_;
  Tick extended_;
  std::optional<Alarmed> alarmed_;
  std::optional<RobotId> stopped_by_;

  Round next_ask_;
  int asks_ = 0;  ///< In this tick.
  std::vector<std::pair<RobotId, BaseGuard::Consent>> consents_;
};

}  // namespace fleetpact::vehicle
