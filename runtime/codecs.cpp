#include "runtime/codecs.hpp"

#include <algorithm>
#include <cmath>

namespace fleetpact {
namespace {

struct StoredMap {
  std::uint32_t width = 0;  ///< 0 if there is no grid.
  std::string cells;        ///< Row by row from the top: '.' is free and '@' blocked.

  static auto fields(auto& self, auto&& visit) { return visit(self.width, self.cells); }
};

/// Scenario's own list of members, out of reach of its Codec.
template <class Whole>
struct Members {
  Whole& scenario;
  static auto fields(auto& self, auto&& visit) { return Scenario::fields(self.scenario, visit); }
};

/// Beyond anything that a scenario file may say, and small enough that no sum of two overflows.
constexpr std::int64_t kLarge = 1'000'000'000;

bool is_modest(double number) { return std::abs(number) <= kLarge; }
bool is_modest(Point point) { return is_modest(point.x) && is_modest(point.y); }
bool is_modest(Tick tick) { return tick.value >= 0 && tick.value <= kLarge; }

void check(const Fault& fault, std::size_t robots) {
  const auto is_known = [robots](RobotId id) { return is_among(id, robots); };
  expect(is_modest(fault.at) && is_modest(fault.until.value_or(fault.at)), "a fault's time is out of range");
  expect(is_known(fault.target.value_or(kArbiter)), "a fault is aimed at no robot");
  for (const auto& group : fault.groups)
    expect(std::ranges::all_of(group, is_known), "a group has a stranger");
}

void check(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  expect(setting.map.grid != nullptr, "the scenario has no map");
  expect(setting.range >= 0 && is_modest(setting.range) && setting.rounds >= 0, "the radio is out of range");
  expect(setting.tick_seconds > 0 && is_modest(setting.tick_seconds), "the tick is out of range");
  for (const Mission& mission : scenario.robots) {
    expect(is_modest(mission.start.position) && is_modest(mission.depart) &&
               std::ranges::all_of(mission.goals, [](Point goal) { return is_modest(goal); }),
           "a robot's mission is out of range");
  }
  for (const Fault& fault : scenario.faults) check(fault, scenario.robots.size());
}

}  // namespace

void wire::Codec<Map>::write(Writer& out, const Map& map) {
  StoredMap stored;
  if (map.grid) {
    stored.width = static_cast<std::uint32_t>(map.grid->width());
    for (const std::string& row : map.grid->rows()) stored.cells += row;
  }
  Codec<StoredMap>::write(out, stored);
}

void wire::Codec<Map>::read(Reader& in, Map& map) {
  StoredMap stored;
  Codec<StoredMap>::read(in, stored);
  map = {};
  if (stored.width > 0) {
    expect(!stored.cells.empty() && stored.cells.size() % stored.width == 0, "the grid is not a rectangle");
    std::vector<std::uint8_t> free;
    for (const char cell : stored.cells) free.push_back(cell == '.' ? 1 : 0);
    map.grid =
        std::make_shared<const Grid>(static_cast<int>(stored.width),
                                     static_cast<int>(stored.cells.size() / stored.width), std::move(free));
  }
}

void wire::Codec<Scenario>::write(Writer& out, const Scenario& scenario) {
  Codec<Members<const Scenario>>::write(out, {scenario});
}

void wire::Codec<Scenario>::read(Reader& in, Scenario& scenario) {
  Members<Scenario> members{scenario};
  Codec<Members<Scenario>>::read(in, members);
  check(scenario);
}

}  // namespace fleetpact
