#include "protocol/methods/discof/guidance.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "protocol/methods/discof/traffic_assignment.hpp"

namespace fleetpact::discof {
namespace {

/// From that density up, a robot pays that share of the expected delays.
struct Level {
  float density;
  float share;
};
constexpr std::array<Level, 3> kLevels{{{0.04F, 0.15F}, {0.17F, 0.5F}, {0.25F, 1}}};

constexpr int kTicksRemembered = 128;

}  // namespace

void Crowding::observe(const Grid& grid, int range, Cell here, View others) {
  const int reach = std::min(range, 3);
  int cells = -1;
  for (int dy = -reach; dy <= reach; ++dy) {
    for (int dx = std::abs(dy) - reach; dx <= reach - std::abs(dy); ++dx)
      cells += grid.is_free(here + Cell{dx, dy}) ? 1 : 0;
  }
  const auto robots = std::ranges::count_if(others, [&](const Intent* other) {
    return other->under_way() && manhattan(other->path.now(), here) <= reach;
  });
  ticks_ = std::min(ticks_ + 1, kTicksRemembered);
  density_ += ((static_cast<float>(robots) / static_cast<float>(std::max(cells, 1))) - density_) /
              static_cast<float>(ticks_ + 1);
}

int Crowding::level() const {
  return static_cast<int>(
      std::ranges::count_if(kLevels, [&](Level level) { return density_ > level.density; }));
}

const Conventions& Guidance::conventions(int level) const {
  if (level == 0) return light_;
  std::call_once(assigned_, [&] {
    const std::vector<ExpectedTraffic> traffic = assign_traffic(grid_, light_);
    if (traffic.empty()) return;
    for (const Level& each : kLevels) heavy_.emplace_back(traffic, each.share);
  });
  return heavy_.empty() ? light_ : heavy_[static_cast<std::size_t>(level) - 1];
}

}  // namespace fleetpact::discof
