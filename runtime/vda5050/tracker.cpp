#include "runtime/vda5050/tracker.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact::vehicles {
namespace {

// In seconds.
constexpr double kRetry = 1;
constexpr double kSilence = 5;
/// For so long an order and the answer to it may be on their way.
constexpr double kLongestRoundTrip = 3;
/// For so long a vehicle has to stand to count as still.
constexpr double kSettling = 1;
/// Messages may come in a burst, whose timing says nothing of the vehicle's speed.
constexpr double kLeastInterval = 0.1;

}  // namespace

void Tracker::hear(vehicle::State state, double now) {
  state_ = std::move(state);
  ++serial_;
  heard_ = now;
  is_in_touch_ = true;
  if (unconfirmed_ == std::pair(state_.order_id, state_.order_update_id)) unconfirmed_.reset();
  if (state_.pose) move_to(*state_.pose, now);
}

void Tracker::note_order(const vehicle::Order& order, double now) {
  ordered_ = now;
  unconfirmed_ = {order.id, order.update_id};
}

/// A state that does not name the last order may have been written before that came.
bool Tracker::may_have_an_order() const {
  return state_.is_busy || (unconfirmed_ && heard_ - ordered_ < kLongestRoundTrip);
}

void Tracker::see(const Pose& pose, double now) {
  if (state_.pose) move_to(pose, now);
}

void Tracker::move_to(const Pose& pose, double now) {
  // No base is this long. Until it has stopped, the old place is the one that its neighbours must mind.
  if (pose_ && may_have_an_order() && distance(pose.position, pose_->position) > margins_.sphere()) {
    state_.pose.reset();
    ++serial_;
    return;
  }
  if (pose_ && pose.position != pose_->position) {
    velocity_ = (pose.position - pose_->position) / std::max(kLeastInterval, now - placed_);
  }
  pose_ = pose;
  placed_ = now;
  if (distance(pose.position, spot_) <= margins_.slack) return;
  spot_ = pose.position;
  stirred_ = now;
}

bool Tracker::is_settled(double now) const {
  return is_at_rest() && state_.pose && heard_ - ordered_ >= kSettling && now - stirred_ >= kSettling;
}

std::optional<InstantAction> Tracker::speak(double now, bool must_stop) {
  if (now - heard_ > kSilence) is_in_touch_ = false;
  const bool may_take_an_order = ordered_ > cancelled_ && may_have_an_order();
  if (must_stop && (may_take_an_order || (state_.is_busy && now - cancelled_ >= kRetry))) {
    cancelled_ = now;
    return InstantAction::cancel_order;
  }
  // Unasked, a vehicle at rest may say nothing for 30 s.
  if (now - std::max(heard_, asked_) < kRetry) return std::nullopt;
  asked_ = now;
  return InstantAction::state_request;
}

std::string Tracker::trouble() const {
  if (!is_in_touch_) return "its vehicle is silent";
  if (!state_.hindrance.empty()) return "its vehicle " + state_.hindrance + state_.in_its_words();
  return state_.pose ? "" : "its vehicle reports no credible position on this map" + state_.in_its_words();
}

}  // namespace fleetpact::vehicles
