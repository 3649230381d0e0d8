#include "protocol/motion/vehicle/dispatcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace fleetpact::vehicle {
namespace {

constexpr double kRetrySeconds = 1;
/// After so many vain sends of an update, the order is given up for a new one.
constexpr int kMostVainSends = 3;
constexpr int kMostBackOff = 8;

}  // namespace

void Dispatcher::sense(const Report& report, Point place, double now) {
  now_ = now;
  is_in_touch_ = report.is_in_touch;
  if (std::exchange(serial_, report.serial) != report.serial) hear(report.state);
  // Positions have a topic of their own, so one may be older than the last state.
  const bool is_late = last_edge_ && !edge_under(place) && is_near(place, *last_edge_);
  if (!is_late) place_ = place;
  if (base_.empty()) return;
  constexpr double kAlmost = 1e-6;
  const std::optional<std::size_t> under = edge_under(place_);
  const double seen = under ? std::min(nearest_on(*under).mark, base_.back().mark - kAlmost) : 0;
  driven_ = std::max({driven_, base_.front().mark, seen});
}

void Dispatcher::hear(const State& state) {
  state_ = state;
  heard_ = now_;
  if (state_.pose) place_ = state_.pose->position;
  if (!order_) return;
  if (state_.order_id == order_->sent.id) return note_progress();
  // It has forgotten the order. If it has moved, it may have taken that and rebooted, all unheard.
  if (order_->is_taken || distance(place_, base_.front().at) > terms_.position_error) order_.reset();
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

Segment Dispatcher::edge(std::size_t at) const {
  return {base_[at].at, base_[std::min(at + 1, base_.size() - 1)].at};
}

/// Where the base passes there twice, the first time counts.
std::optional<std::size_t> Dispatcher::edge_under(Point place) const {
  for (std::size_t at = 0; at < base_.size(); ++at) {
    if (is_near(place, edge(at))) return at;
  }
  return std::nullopt;
}

Waypoint Dispatcher::nearest_on(std::size_t at) const {
  const double share = edge(at).share_nearest(place_);
  const Waypoint& next = base_[std::min(at + 1, base_.size() - 1)];
  return {between(base_[at].at, next.at, share), std::lerp(base_[at].mark, next.mark, share)};
}

bool Dispatcher::is_astray() const {
  if (!state_.pose || follows_another()) return true;
  // A former life's order may explain why it drives, but not if it takes no orders.
  return base_.empty() ? state_.is_driving && !state_.hindrance.empty() : !edge_under(place_);
}

std::string Dispatcher::trouble() const {
  if (follows_another()) return "its vehicle follows an order that is not of this run";
  if (!base_.empty() && is_astray()) {
    return fmt::format("its vehicle has strayed from its way at ({:.2f}, {:.2f})", base_.front().at.x,
                       base_.front().at.y);
  }
  return refusals_ > 1 ? "its vehicle does not take its order" + state_.in_its_words() : "";
}

bool Dispatcher::can_extend() const {
  return takes_orders() && (order_ ? order_->is_confirmed : base_.size() == 1);
}

void Dispatcher::extend(std::span<const Waypoint> more, std::vector<Point> horizon) {
  base_.insert(base_.end(), more.begin(), more.end());
  horizon_ = std::move(horizon);
}

Dispatch Dispatcher::speak(bool must_stop) {
  Dispatch dispatch;
  if (must_stop || is_astray()) {
    // The last state may be older than the order, so it cannot show that the vehicle is at rest.
    if (std::exchange(order_, std::nullopt)) ordered_ = now_;
  } else if (takes_orders()) {
    dispatch.order = next_order();
  }
  if (dispatch.order) ordered_ = now_;
  dispatch.must_stop = !order_;
  dispatch.trouble = trouble();
  return dispatch;
}

std::optional<Order> Dispatcher::next_order() {
  if (order_ && order_->is_confirmed) {
    const Order& sent = order_->sent;
    const std::int64_t last_node = sent.first_node + std::ssize(sent.base) - 1;
    const auto stitch = static_cast<std::size_t>(last_node - order_->first_node);
    if (stitch + 1 >= base_.size()) return std::nullopt;
    order_ =
        Current{with_base_from({sent.id, sent.update_id + 1, last_node}, stitch), order_->first_node, true};
    return order_->sent;
  }
  if (now_ - ordered_ < kRetrySeconds * std::clamp(refusals_, 1, kMostBackOff)) return std::nullopt;
  const bool has_spoken_since = heard_ > ordered_;
  if (order_ && has_spoken_since) {
    ++refusals_;
    if (++order_->vain_sends >= kMostVainSends) order_.reset();
  }
  if (!order_ && base_.size() > 1 && has_spoken_since && !state_.is_busy) order_ = Current{new_order()};
  return order_ ? std::optional(order_->sent) : std::nullopt;
}

/// It starts where the vehicle stands.
Order Dispatcher::new_order() {
  const std::size_t at = edge_under(place_).value_or(0);
  const double mark = base_[at].mark;
  // The mark stays, so that the robot holds the whole edge until the vehicle reports its end.
  base_[at] = {nearest_on(at).at, mark};
  base_.erase(base_.begin(), base_.begin() + static_cast<std::ptrdiff_t>(at));
  return with_base_from({fmt::format("{}{}-{}", terms_.prefix, epoch_.value, ++orders_)}, 0);
}

Order Dispatcher::with_base_from(Order order, std::size_t first) const {
  for (std::size_t at = first; at < base_.size(); ++at) order.base.push_back(base_[at].at);
  order.horizon = horizon_;
  return order;
}

}  // namespace fleetpact::vehicle
