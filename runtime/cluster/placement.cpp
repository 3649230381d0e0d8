#include <algorithm>

#include "actors/minds.hpp"
#include "runtime/cluster/deployment.hpp"

namespace fleetpact {

std::vector<hosts::HostIndex> place_robots(const Scenario& scenario, const Deployment& deployment) {
  using hosts::HostIndex;
  if (deployment.hosts.empty() || deployment.hosts.size() > hosts::kMaxHosts) {
    throw BadInput("a run takes from 1 to " + std::to_string(hosts::kMaxHosts) + " hosts");
  }
  constexpr HostIndex kNowhere = hosts::kMaxHosts;
  const std::size_t robots = scenario.robots.size();
  std::vector<HostIndex> host_of(robots, kNowhere);
  host_of.push_back(0);
  std::vector<HostIndex> open;
  for (HostIndex host = 0; host < deployment.hosts.size(); ++host) {
    const auto& listed = deployment.hosts[host].robots;
    if (!listed) open.push_back(host);
    for (const RobotId id : listed.value_or(std::vector<RobotId>{})) host_of[slot_of(id, robots)] = host;
  }
  const auto left_over = static_cast<std::size_t>(std::ranges::count(host_of, kNowhere));
  for (std::size_t slot = 0, placed = 0; slot < robots; ++slot) {
    if (host_of[slot] != kNowhere) continue;
    if (open.empty()) {
      throw BadInput("no host takes robot " + scenario.robots[slot].name +
                     "; list it under one, or leave out one host's `robots`");
    }
    host_of[slot] = open[placed++ * open.size() / left_over];
  }
  return host_of;
}

}  // namespace fleetpact
