#include "protocol/methods/precedence/orders/ordering.hpp"

#include <algorithm>
#include <tuple>

namespace fleetpact::precedence {

Ordering::Ordering(const View& view) : view_(view), ends_(view.robots.size()) {
  for (const Traveller& robot : view.robots) at_.push_back(robot.at);
  orders_.reserve(view.crossings.size());
  for (std::size_t crossing = 0; crossing < view.crossings.size(); ++crossing) {
    Order& order = orders_.emplace_back(view.crossings[crossing].order);
    const End a{crossing, 0};
    const End b{crossing, 1};
    if (!entry(a)) continue;
    ends_[robot_at(a)].push_back(a);
    ends_[robot_at(b)].push_back(b);
    if (!order || !can_yield(End{crossing, *order}.opposite())) order = first_order(crossing);
  }
}

std::optional<Stretch> Ordering::entry(End end) const {
  const Traveller& robot = traveller_at(end);
  return side_at(end).first_blocked(robot.at, at_[robot_at(end.opposite())], robot.envelope().size());
}

bool Ordering::can_yield(End end) const {
  const Traveller& robot = traveller_at(end);
  return !side_at(end).first_blocked(robot.at, at_[robot_at(end.opposite())], robot.hold + 1);
}

double Ordering::way_through(End end) const {
  const Traveller& robot = traveller_at(end);
  return robot.envelope().to(side_at(end).last()) - robot.progress.at;
}

bool Ordering::parks_in_the_way(End end) const {
  if (traveller_at(end).claims_goal()) return false;
  const Stretch last = traveller_at(end).envelope().last();
  return side_at(end).first_blocked(last, at_[robot_at(end.opposite())], last + 1).has_value();
}

bool Ordering::is_in_the_way(End end, const std::vector<Stretch>& at) const {
  const Stretch own = at[robot_at(end)];
  return side_at(end).first_blocked(own, at[robot_at(end.opposite())], own + 1).has_value();
}

Order Ordering::first_order(std::size_t crossing) const {
  const auto rank = [&](End end) {
    const Traveller& robot = traveller_at(end);
    const bool parks = parks_in_the_way(end);
    return std::tuple(can_yield(end), parks, parks && robot.progress.duty != Duty::onward, robot.seniority(),
                      robot.course().posted, robot.id);
  };
  const End first = rank({crossing, 0}) < rank({crossing, 1}) ? End{crossing, 0} : End{crossing, 1};
  return can_yield(first.opposite()) ? Order(first.side) : std::nullopt;
}

std::optional<Block> Ordering::first_block(std::size_t robot, const std::vector<Stretch>& at,
                                           Stretch end) const {
  std::optional<Block> block;
  for (const End own : ends_[robot]) {
    const Stretch other = at[robot_at(own.opposite())];
    if (leads(own) || other > side_at(own.opposite()).last()) continue;
    if (const std::optional<Stretch> stretch = side_at(own).first_blocked(at[robot], other, end)) {
      block = {*stretch, own};
      end = *stretch;
    }
  }
  return block;
}

std::optional<Block> Ordering::block_within_wish(std::size_t robot) const {
  const Traveller& traveller = view_.robots[robot];
  return first_block(robot, at_, traveller.envelope().stretch_at(traveller.progress.wish) + 1);
}

std::optional<CriticalPoint> Ordering::critical_point(std::size_t robot) const {
  const std::optional<Block> block = block_within_wish(robot);
  if (!block || view_.robots[robot].finished()) return std::nullopt;
  return CriticalPoint{view_.robots[robot].envelope().from(block->stretch), robot_at(block->end.opposite())};
}

Grant Ordering::grant(std::size_t robot) const {
  const std::optional<CriticalPoint> point = critical_point(robot);
  if (!point) return {view_.robots[robot].progress.wish};
  const Traveller& leader = view_.robots[point->leader];
  return {point->arc, leader.id, leader.progress.stirred};
}

void Ordering::keep_only_agreed() {
  for (std::size_t crossing = 0; crossing < orders_.size(); ++crossing) {
    if (orders_[crossing] != view_.crossings[crossing].order) orders_[crossing].reset();
  }
}

}  // namespace fleetpact::precedence
