#include "protocol/methods/discof/traffic_assignment.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <ranges>

#include "geometry/hash.hpp"
#include "protocol/methods/discof/bucket_queue.hpp"

namespace fleetpact::discof {
namespace {

constexpr std::size_t kSides = kDirections.size();
constexpr std::size_t kMostSamples = 1000;
constexpr std::size_t kFewestSamples = 100;
constexpr std::size_t kMostCellsSearched = 16'000'000;
constexpr std::size_t kSamplesBetweenPrices = 4;

constexpr std::size_t opposite(std::size_t side) { return side ^ 2U; }

class Assignment {
 public:
  Assignment(const Grid& grid, const Conventions& seed) : grid_(grid), seed_(seed) {
    std::vector<std::uint32_t> number(grid.area());
    for (const Cell cell : grid.free_cells()) {
      number[grid.index(cell)] = static_cast<std::uint32_t>(places_.size());
      places_.push_back({cell});
    }
    for (Place& place : places_) {
      for (std::size_t side = 0; side < kSides; ++side) {
        const Cell before = place.cell - kDirections[side];
        place.before[side] = grid.is_free(before) ? number[grid.index(before)] : kNowhere;
      }
    }
  }

  /// Each sample sends a trip from every cell to one goal. Early samples are soon forgotten, as the prices
  /// that they met were poor; the second half is averaged.
  void run(std::size_t samples) {
    const float memory = static_cast<float>(samples) / 10;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const auto done = static_cast<float>(sample);
      const float progress = done / static_cast<float>(samples);
      if (sample % kSamplesBetweenPrices == 0) set_prices(std::max(0.0F, 1 - (4 * progress)));
      search_from(static_cast<std::uint32_t>(hash_of(sample, places_.size()) % places_.size()), sample);
      add_trips(1 / (std::min(done + 6, memory) + std::max(0.0F, done - (5 * memory))));
    }
  }

  std::vector<ExpectedTraffic> result() const {
    std::vector<ExpectedTraffic> traffic(grid_.area());
    for (const Place& place : places_) {
      ExpectedTraffic& here = traffic[grid_.index(place.cell)];
      here.load = place.load();
      for (std::size_t side = 0; side < kSides; ++side) here.delay[side] = delay(place, side);
    }
    return traffic;
  }

 private:
  static constexpr std::uint32_t kNowhere = std::numeric_limits<std::uint32_t>::max();

  /// A free cell. Its arrays go by the direction in which it is entered.
  struct Place {
    Cell cell;
    std::array<std::uint32_t, kSides> before{};
    std::array<int, kSides> price{};
    std::array<float, kSides> flow{};  ///< The flow into the average cell is 1.

    float load() const { return flow[0] + flow[1] + flow[2] + flow[3]; }
  };
  /// A free cell's part in one sample.
  struct Visit {
    int cost = std::numeric_limits<int>::max();
    std::uint32_t next = kNowhere;
    std::uint8_t side = 0;
    bool is_closed = false;
    float trips = 1;
  };

  float delay(const Place& place, std::size_t side) const {
    if (place.before[side] == kNowhere) return 0;
    const float oncoming = places_[place.before[side]].flow[opposite(side)];
    const float share_oncoming = oncoming / (oncoming + place.flow[side] + 0.02F);
    const float load = place.load();
    const float crossing = place.flow[side ^ 1U] + place.flow[side ^ 3U];
    // In steps. The last term grows fastest, so that traffic goes a long way round a passage that is full.
    const float steps = std::min(10.0F, 0.6F * oncoming) + (2 * share_oncoming) +
                        std::min(4.0F, crossing / 2) + std::min(25.0F, load * load * load / 16);
    return kStep * steps;
  }

  void set_prices(float seeded) {
    for (Place& place : places_) {
      for (std::size_t side = 0; side < kSides; ++side) {
        const float toll =
            delay(place, side) + (seeded * static_cast<float>(seed_.toll(grid_.index(place.cell), side)));
        place.price[side] = kStep + static_cast<int>(toll);
      }
    }
  }

  void search_from(std::uint32_t goal, std::uint64_t lot) {
    visits_.assign(places_.size(), {});
    order_.clear();
    open_.clear();
    visits_[goal].cost = 0;
    open_.push(0, goal);
    while (!open_.empty()) {
      const std::uint32_t at = open_.pop();
      if (std::exchange(visits_[at].is_closed, true)) continue;
      order_.push_back(at);
      for (std::uint8_t side = 0; side < kSides; ++side) {
        const std::uint32_t before = places_[at].before[side];
        if (before == kNowhere) continue;
        Visit& visit = visits_[before];
        const int cost = visits_[at].cost + places_[at].price[side];
        if (cost > visit.cost || (cost == visit.cost && hash_of(lot, before) % 2 == 0)) continue;
        if (cost < visit.cost) open_.push(cost, before);
        visit = {cost, at, side};
      }
    }
  }

  void add_trips(float weight) {
    float steps = 0;
    const auto starts = order_ | std::views::drop(1);
    for (const std::uint32_t at : starts | std::views::reverse) {
      steps += visits_[at].trips;
      visits_[visits_[at].next].trips += visits_[at].trips;
    }
    for (const std::uint32_t at : order_) {
      for (float& flow : places_[at].flow) flow *= 1 - weight;
    }
    for (const std::uint32_t at : starts) {
      const Visit& visit = visits_[at];
      places_[visit.next].flow[visit.side] +=
          weight * visit.trips * static_cast<float>(order_.size()) / steps;
    }
  }

  const Grid& grid_;
  const Conventions& seed_;
  std::vector<Place> places_;
  std::vector<Visit> visits_;
  std::vector<std::uint32_t> order_;  ///< The places that the sample has reached, the nearest first.
  BucketQueue<std::uint32_t> open_;
};

}  // namespace

std::vector<ExpectedTraffic> assign_traffic(const Grid& grid, const Conventions& seed) {
  const std::size_t cells = grid.free_cells().size();
  if (cells == 0 || cells * kFewestSamples > kMostCellsSearched) return {};
  Assignment assignment(grid, seed);
  assignment.run(std::min({kMostSamples, kMostCellsSearched / cells, kFewestSamples + (2 * cells)}));
  return assignment.result();
}

}  // namespace fleetpact::discof
