// All that is known of one vehicle from what it publishes, as a pure state machine. It outlasts the lives
// of the vehicle's robot, and stops the vehicle when it is told to.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "protocol/motion/vehicle/messages.hpp"
#include "protocol/safety/safety_margins.hpp"

namespace fleetpact::vehicles {

enum class InstantAction : std::uint8_t { state_request, cancel_order };

/// Times are in seconds, from any origin.
class Tracker {
 public:
  explicit Tracker(const SafetyMargins& margins) : margins_(margins) {}

  void hear(vehicle::State state, double now);
  /// A position between two states.
  void see(const Pose& pose, double now);
  void hear_it_left() { is_in_touch_ = false; }
  void note_order(const vehicle::Order& order, double now);
  /// Once a tick.
  std::optional<InstantAction> speak(double now, bool must_stop);

  /// The last that it reported.
  Pose pose() const { return pose_.value_or(Pose{}); }
  Point velocity() const { return is_driving() ? velocity_ : Point{}; }
  bool is_in_touch() const { return is_in_touch_; }
  bool is_driving() const { return is_in_touch_ && state_.is_driving; }
  /// It has said, since the last order, that it stands with nothing to do.
  bool is_at_rest() const { return is_in_touch_ && !may_have_an_order(); }
  bool is_settled(double now) const;
  vehicle::Report report(double now) const { return {state_, serial_, is_in_touch_, is_settled(now)}; }
  /// What it says is wrong, in words that start with "its vehicle". Empty if all is well.
  std::string trouble() const;

 private:
  bool may_have_an_order() const;
  void move_to(const Pose& pose, double now);

  SafetyMargins margins_;
  vehicle::State state_;
  std::uint64_t serial_ = 0;
  bool is_in_touch_ = false;
  /// The id and update of the last order, until a state names them.
  std::optional<std::pair<std::string, std::int64_t>> unconfirmed_;
  std::optional<Pose> pose_;
  Point velocity_;
  Point spot_;  ///< It has been within its slack of here since `stirred_`.

  double heard_ = -kInfinity;
  double placed_ = -kInfinity;
  double stirred_ = -kInfinity;
  double ordered_ = -kInfinity;
  double asked_ = -kInfinity;
  double cancelled_ = -kInfinity;
};

}  // namespace fleetpact::vehicles
