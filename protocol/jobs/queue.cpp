#include "protocol/jobs/queue.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace fleetpact::jobs {
namespace {

/// After so many turns in vain a robot no longer queues for that place. So where a queue does not help,
/// everything is left to the method, and what the method promises still holds.
constexpr int kMostLapses = 2;

/// Near enough to hear the robot on the place, even after braking.
double stopping_distance_of(const Site& site, const Body& body) {
  constexpr double kSpacings = 3;
  const Setting& setting = site.setting();
  const double braking = setting.map.plane && body.accel ? body.speed * body.speed / (2 * *body.accel) : 0;
  return std::min((kSpacings * site.spacing()) + braking, setting.range);
}

/// Nobody can pass in a dead end, so there the order is that of the bodies.
auto rank_of(const Ticket& ticket, RobotId robot) {
  return std::tuple(ticket.stage, ticket.stage == Ticket::Stage::inside ? ticket.travel : ticket.joined.value,
                    robot);
}

}  // namespace

Queue::Queue(const Site& site, RobotId id, const Body& body)
    : site_(site),
      id_(id),
      pace_(site.pace(body)),
      timing_(pace_ * site.spacing()),
      stopping_distance_(stopping_distance_of(site, body)),
      patience_(timing_) {}

void Queue::hear(const Packet& packet, const Ticket& ticket) {
  if (!visit_) return;
  Heard& known = heard_[packet.from];
  if (packet.sent >= known.sent) known = {ticket, packet.sent, senses_->tick};
}

std::optional<Queue::Hold> Queue::sense(const Senses& senses, const Errand& errand, Effects& effects) {
  senses_ = &senses;
  review_visit(errand);
  Ticket ticket;
  std::optional<Hold> hold;
  if (visit_) {
    forget_old_tickets();
    hold = visit_->left ? leave(errand, ticket) : approach(ticket);
  }
  announce(ticket, effects);
  return hold;
}

void Queue::review_visit(const Errand& errand) {
  const Tick now = senses_->tick;
  if (visit_ && errand.place == visit_->approach.place()) {
    visit_->left.reset();
    return;
  }
  if (visit_) {
    visit_->left = visit_->left.value_or(now);
    // One that drives on will have passed the mouth before the next gets there.
    const double clear = errand.is_idle && visit_->depth > 0 ? site_.spacing() : -site_.spacing();
    const bool is_out = !visit_->joined || way() >= visit_->depth + clear;
    const double time_to_leave = static_cast<double>(timing_.patience()) + (2 * pace_ * visit_->depth);
    if (!is_out && static_cast<double>(now - *visit_->left) <= time_to_leave) return;
    visit_.reset();
    heard_.clear();
  } else if (errand.place == place_) {
    return;
  }
  place_ = errand.place;
  if (!place_) return;
  const double depth = site_.depth_of(*place_);
  // On an open grid, a robot that only touches a cell is gone before the next could be told.
  if (depth == 0 && !errand.dwells && !site_.setting().map.plane) return;
  visit_ = {site_.approach_to(*place_), depth};
  patience_.restart();
}

double Queue::way() const { return visit_->approach.way(senses_->pose.position).value_or(kInfinity); }

double Queue::first_place() const {
  return std::max(0.0, visit_->depth - site_.spacing()) + stopping_distance_;
}

bool Queue::is_inside(double way) const { return way <= visit_->depth + (site_.spacing() / 2); }

std::optional<Queue::Hold> Queue::approach(Ticket& ticket) {
  Visit& visit = *visit_;
  const Point here = senses_->pose.position;
  const Point place = visit.approach.place();
  const double spacing = site_.spacing();
  if (!visit.joined && heard_.empty() && distance(here, place) > first_place() + spacing) return std::nullopt;
  const double to_go = way();
  const bool is_there = distance(here, place) <= kGoalTolerance;
  if (std::isinf(to_go) || (visit.lapses >= kMostLapses && !is_there)) return std::nullopt;
  if (to_go >= first_place() || (!visit.outside && !is_inside(to_go)))
    visit.outside = site_.goal_near(here, visit.approach);

  Ticket own{place, is_inside(to_go) ? Ticket::Stage::inside : Ticket::Stage::outside,
             visit.joined.value_or(senses_->tick), std::llround(pace_ * to_go)};
  const std::size_t ahead = is_there ? 0 : count_ahead(own);
  // The farther back, the more room there is side by side.
  const double own_place = first_place() + (spacing * std::floor(std::sqrt(std::max<double>(1, ahead) - 1)));
  // It speaks up a little early, so that two who come together have heard each other in time.
  if (!visit.joined && to_go > own_place + spacing) return std::nullopt;
  visit.joined = own.joined;
  if (ahead == 0 && visit.depth > spacing) own.absence = std::llround(2 * pace_ * (to_go + visit.depth));
  ticket = own;

  if (ahead > 0 || is_there) patience_.restart();
  if (ahead > 0 && to_go <= own_place) return wait(to_go);
  visit.retreats = false;
  if (patience_.runs_out(senses_->tick, to_go)) {
    visit.joined.reset();
    ++visit.lapses;
  }
  return std::nullopt;
}

Queue::Hold Queue::wait(double way) {
  Visit& visit = *visit_;
  visit.retreats = is_inside(way) || (visit.retreats && is_inside(way - site_.spacing()));
  const bool has_way_back =
      visit.outside && distance(*visit.outside, senses_->pose.position) > kGoalTolerance;
  return {visit.retreats && has_way_back ? visit.outside : std::nullopt};
}

/// A robot with nothing more to do would stay in the dead end, so it drives out if another wants to get in.
std::optional<Queue::Hold> Queue::leave(const Errand& errand, Ticket& ticket) {
  const Point place = visit_->approach.place();
  const auto wants_it = [&](const auto& entry) { return entry.second.ticket.place == place; };
  if (errand.is_idle && (!visit_->outside || std::ranges::none_of(heard_, wants_it))) return std::nullopt;
  ticket = {place, Ticket::Stage::leaving, *visit_->joined};
  ticket.absence = std::llround(2 * pace_ * std::max(0.0, visit_->depth - way()));
  return errand.is_idle ? std::optional(Hold{visit_->outside}) : std::nullopt;
}

std::size_t Queue::count_ahead(const Ticket& own) const {
  return std::ranges::count_if(heard_, [&](const auto& entry) {
    const Ticket& other = entry.second.ticket;
    return other.place == own.place && rank_of(other, entry.first) < rank_of(own, id_);
  });
}

/// A deep dead end takes a robot out of range. Those who would hear it come back remember it meanwhile.
void Queue::forget_old_tickets() {
  std::erase_if(heard_, [&](const auto& entry) {
    const std::int64_t overdue = senses_->tick - entry.second.heard - timing_.memory;
    return overdue > 0 && (overdue > entry.second.ticket.absence || way() > first_place() + site_.spacing() ||
                           std::ranges::binary_search(senses_->bodies, entry.first, {}, &SensedBody::id));
  });
}

void Queue::announce(const Ticket& ticket, Effects& effects) {
  const bool is_news = ticket.place != told_.place || ticket.stage != told_.stage;
  if (!is_news && (!ticket.place || senses_->tick < tell_due_)) return;
  told_ = ticket;
  tell_due_ = senses_->tick + timing_.period;
  if (!senses_->bodies.empty()) effects.broadcast(Mail{ticket}, Channel::jobs);
}

}  // namespace fleetpact::jobs
