#pragma once

#include <vector>

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

/// A price on passing a body that has long been in the way.
struct Toll {
  RobotId robot{};
  Spot spot;
  double apart = 0;
  double metres = 0;
};

/// The cost of the way from anywhere to one robot's goal, with nobody else on the floor.
class CostField {
 public:
  /// `network` must outlive it.
  CostField(const Network& network, const Intent& robot, std::vector<Toll> tolls = {});

  /// Infinite where there is no way.
  double from(const Spot& spot) const;
  /// Calls `visit(passage, cost)` for each way out of `spot`, among them any to the goal.
  void visit_passages(const Spot& spot, const auto& visit) const {
    const auto offer = [&](const Link& link) {
      const Passage passage{spot, link.to, 0, is_goal(link.to)};
      visit(passage, link.cost(speed_) + toll_on(passage));
    };
    network_.visit_links(spot, reach_, offer);
    if (leads_to_goal(spot)) offer({goal_, distance(spot.at, goal_.at)});
  }
  /// The first passage of a cheapest way. Empty at the goal, or if there is no way.
  std::optional<Passage> next(const Spot& spot) const;

 private:
  bool is_goal(const Spot& spot) const { return distance(spot.at, goal_.at) <= kAtGoal; }
  bool leads_to_goal(const Spot& spot) const;
  double toll_on(const Passage& passage) const;
  std::optional<std::pair<Passage, double>> cheapest(const Spot& spot) const;

  const Network& network_;
  double reach_;
  double speed_;
  Spot goal_;
  std::vector<Toll> tolls_;
  std::vector<Graph::Index> entries_;  ///< The vertices that are joined to a goal which is none itself.
  std::vector<float> costs_;
};

}  // namespace fleetpact::discof::plane
