#include "runtime/vehicles/dispatcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace fleetpact::vehicles {
namespace {

// In seconds.
constexpr double kRetry = 1;
constexpr double kSilence = 5;
constexpr double kStandstill = 1;

/// After so many vain sends of an update, the order is given up for a new one.
constexpr int kMostVainSends = 3;
constexpr int kMostBackOff = 8;

}  // namespace

void Dispatcher::hear(State state, double now) {
  state_ = std::move(state);
  heard_ = now;
  is_in_touch_ = true;
  if (state_.pose) move_to(*state_.pose, now);
  if (!order_) return;
  if (state_.order_id == order_->sent.id) return note_progress();
  // It has forgotten the order. If it has moved, it may have taken that and rebooted, all unheard.
  if (order_->is_taken || distance(pose_.position, base_.front().at) > error_) order_.reset();
}

void Dispatcher::note_progress() {
  order_->is_taken = true;
  for (std::int64_t ahead = 1; ahead < std::ssize(base_); ++ahead) {
    if (state_.last_node_id != node_id(order_->sent.id, order_->first_node + ahead)) continue;
    last_edge_ = edge(static_cast<std::size_t>(ahead - 1));
    base_.erase(base_.begin(), base_.begin() + ahead);
    order_->first_node += ahead;
    break;
  }
  if (state_.order_update_id != order_->sent.update_id) return;
  order_->is_confirmed = true;
  refusals_ = 0;
  const std::int64_t last_node = order_->sent.first_node + std::ssize(order_->sent.base) - 1;
  const bool was_dropped = !state_.is_busy && order_->first_node < last_node;
  if (was_dropped) order_.reset();
}

void Dispatcher::see(const Pose& pose, double now) {
  // Positions have a topic of their own, so one may be older than the last state.
  const bool is_late =
      last_edge_ && !edge_under(pose.position) && distance(pose.position, *last_edge_) <= error_;
  if (!is_late) move_to(pose, now);
}

void Dispatcher::move_to(const Pose& pose, double now) {
  pose_ = pose;
  if (distance(pose.position, spot_) <= error_) return;
  spot_ = pose.position;
  stirred_ = now;
}

Segment Dispatcher::edge(std::size_t at) const {
  return {base_[at].at, base_[std::min(at + 1, base_.size() - 1)].at};
}

std::optional<std::size_t> Dispatcher::edge_under(Point place) const {
  for (std::size_t at = 0; at < base_.size(); ++at) {
    if (distance(place, edge(at)) <= error_) return at;
  }
  return std::nullopt;
}

std::vector<Segment> Dispatcher::held() const {
  std::vector<Segment> lines;
  lines.reserve(base_.size() + 1);
  for (std::size_t at = 0; at < base_.size(); ++at) lines.push_back(edge(at));
  if (is_astray()) lines.push_back({pose_.position, pose_.position});
  return lines;
}

bool Dispatcher::is_astray() const {
  return !state_.pose || follows_another() || !edge_under(pose_.position);
}

std::string Dispatcher::trouble() const {
  if (!is_in_touch_) return "its vehicle is silent";
  const std::string error = state_.error.empty() ? "" : ": " + state_.error;
  if (!state_.hindrance.empty()) return "its vehicle " + state_.hindrance + error;
  if (!state_.pose) return "its vehicle reports no position on this map" + error;
  if (follows_another()) return "its vehicle follows an order that is not of this run";
  if (!base_.empty() && is_astray()) {
    return fmt::format("its vehicle has strayed from its way at ({:.2f}, {:.2f})", base_.front().at.x,
                       base_.front().at.y);
  }
  return refusals_ > 1 ? "its vehicle does not take its order" + error : "";
}

bool Dispatcher::can_start_here(double now) const {
  return is_at_rest() && state_.pose && state_.hindrance.empty() && now - stirred_ >= kStandstill;
}

void Dispatcher::start_here() {
  base_.push_front({pose_.position, base_.empty() ? 0 : base_.front().mark});
  last_edge_.reset();
  order_.reset();
}

bool Dispatcher::can_extend() const {
  return takes_orders() && (order_ ? order_->is_confirmed : base_.size() == 1);
}

void Dispatcher::extend(std::span<const Waypoint> more, std::vector<Point> horizon) {
  base_.insert(base_.end(), more.begin(), more.end());
  horizon_ = std::move(horizon);
}

Outgoing Dispatcher::speak(double now, bool must_stop) {
  if (now - heard_ > kSilence) is_in_touch_ = false;
  Outgoing outgoing;
  if (must_stop || is_astray()) {
    // The last state may be older than the order, so it cannot show that there is nothing to cancel.
    if (order_ && (state_.is_busy || !order_->is_confirmed)) {
      owes_a_cancel_ = true;
      ordered_ = now;
    }
    order_.reset();
  } else if (takes_orders()) {
    outgoing.order = next_order(now);
  }
  if (outgoing.order) ordered_ = now;
  outgoing.action = next_action(now);
  return outgoing;
}

std::optional<Order> Dispatcher::next_order(double now) {
  if (order_ && order_->is_confirmed) {
    const Order& sent = order_->sent;
    const std::int64_t last_node = sent.first_node + std::ssize(sent.base) - 1;
    const auto stitch = static_cast<std::size_t>(last_node - order_->first_node);
    if (stitch + 1 >= base_.size()) return std::nullopt;
    order_ =
        Current{with_base_from({sent.id, sent.update_id + 1, last_node}, stitch), order_->first_node, true};
    return order_->sent;
  }
  if (now - ordered_ < kRetry * std::clamp(refusals_, 1, kMostBackOff)) return std::nullopt;
  if (order_ && heard_ > ordered_) {
    ++refusals_;
    if (++order_->vain_sends >= kMostVainSends) order_.reset();
  }
  if (!order_ && base_.size() > 1 && is_at_rest()) order_ = Current{new_order()};
  return order_ ? std::optional(order_->sent) : std::nullopt;
}

/// It starts where the vehicle stands. Where the base passes there twice, the first time counts.
Order Dispatcher::new_order() {
  const std::size_t at = edge_under(pose_.position).value_or(0);
  base_[at].at = edge(at).nearest(pose_.position);
  base_.erase(base_.begin(), base_.begin() + static_cast<std::ptrdiff_t>(at));
  return with_base_from({prefix_ + std::to_string(++orders_)}, 0);
}

Order Dispatcher::with_base_from(Order order, std::size_t first) const {
  for (std::size_t at = first; at < base_.size(); ++at) order.base.push_back(base_[at].at);
  order.horizon = horizon_;
  return order;
}

std::optional<InstantAction> Dispatcher::next_action(double now) {
  const bool drives_unbidden = !order_ && state_.is_busy && now - cancelled_ >= kRetry;
  if (std::exchange(owes_a_cancel_, false) || drives_unbidden) {
    cancelled_ = now;
    return InstantAction::cancel_order;
  }
  // Unasked, a vehicle at rest may say nothing for 30 s.
  if (now - std::max(heard_, asked_) < kRetry) return std::nullopt;
  asked_ = now;
  return InstantAction::state_request;
}

}  // namespace fleetpact::vehicles
