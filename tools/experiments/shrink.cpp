#include "tools/experiments/shrink.hpp"

#include <algorithm>
#include <array>

namespace fleetpact {
namespace {

/// Takes out the robots from `first` on, with the faults aimed at them, and renumbers the rest.
void remove_robots(Scenario& scenario, std::size_t first, std::size_t count) {
  scenario.robots.erase(scenario.robots.begin() + first, scenario.robots.begin() + first + count);
  const auto is_gone = [&](RobotId id) { return index_of(id) >= first && index_of(id) < first + count; };
  const auto renumber = [&](RobotId& id) {
    if (id != kArbiter && index_of(id) >= first) id = static_cast<RobotId>(index_of(id) - count);
  };
  std::erase_if(scenario.faults, [&](const Fault& fault) { return fault.target && is_gone(*fault.target); });
  for (Fault& fault : scenario.faults) {
    if (fault.target) renumber(*fault.target);
    for (std::vector<RobotId>& group : fault.groups) {
      std::erase_if(group, is_gone);
      std::ranges::for_each(group, renumber);
    }
    std::erase(fault.groups, std::vector<RobotId>{});
  }
}

/// Takes `count` rows or columns off the side of the grid that `side` points to.
void crop(Scenario& scenario, Cell side, int count) {
  std::vector<std::string> rows = scenario.setting.map.grid->rows();
  if (side.y != 0) {
    const auto first = side.y < 0 ? rows.begin() : rows.end() - count;
    rows.erase(first, first + count);
  } else {
    for (std::string& row : rows) row.erase(side.x < 0 ? 0 : row.size() - count, count);
  }
  scenario.setting.map = {.grid = std::make_shared<const Grid>(Grid::from_rows(rows))};
  const Point shift = centre_of({std::min(side.x, 0) * count, std::min(side.y, 0) * count});
  for (Mission& robot : scenario.robots) {
    robot.start.position = robot.start.position + shift;
    for (Point& goal : robot.goals) goal = goal + shift;
    if (robot.route)
      std::ranges::for_each(*robot.route, [&](Point& waypoint) { waypoint = waypoint + shift; });
  }
  for (Station& station : scenario.setting.stations) station.at.position = station.at.position + shift;
  for (Fault& fault : scenario.faults) {
    if (fault.area) fault.area = {fault.area->low + shift, fault.area->high + shift};
  }
}

bool fits_its_grid(const Scenario& scenario) {
  const auto is_free = [&](Point place) { return scenario.setting.map.grid->is_free(cell_at(place)); };
  return std::ranges::all_of(scenario.robots, [&](const Mission& robot) {
    return is_free(robot.start.position) && std::ranges::all_of(robot.goals, is_free);
  });
}

/// Each leads to a fixed point. None makes a fault that ends last for ever.
constexpr std::array<void (*)(Fault&), 8> kPlainerFaults{
    [](Fault& fault) { fault.burst = 0; },
    [](Fault& fault) { fault.area.reset(); },
    [](Fault& fault) { fault.one_way = false; },
    [](Fault& fault) { fault.probability = 1; },
    [](Fault& fault) { fault.ticks = (fault.ticks + 1) / 2; },
    [](Fault& fault) {
      if (fault.until) fault.until = *fault.until - ((*fault.until - fault.at) / 2);
    },
    [](Fault& fault) {
      if (fault.until && *fault.until - fault.at > 1) fault.until = *fault.until - 1;
    },
    [](Fault& fault) {
      if (fault.until) fault.at = fault.at + ((*fault.until - fault.at) / 2);
    }};

void make_idle(Mission& robot) {
  robot.goals.clear();
  robot.route.reset();
}

void keep_last_goal(Mission& robot) {
  if (robot.goals.size() > 1) robot.goals = {robot.route ? robot.goals.front() : robot.goals.back()};
}

void depart_at_once(Mission& robot) { robot.depart = {}; }

class Shrinker {
 public:
  using Test = std::function<bool(const Scenario&, Solvability)>;
  Shrinker(Scenario failing, const Test& still_fails)
      : best_(std::move(failing)), still_fails_(still_fails) {}

  Scenario finish() && {
    // As a list, its jobs can be taken away one by one.
    if (const std::optional<JobStream> stream = std::exchange(best_.job_stream, std::nullopt)) {
      for (JobDraw draw(*stream, best_.setting); !draw.is_over(); draw.advance())
        best_.jobs.push_back(draw.job());
    }
    do {
      has_shrunk_ = false;
      remove_runs(best_.faults, 0, [](Scenario& scenario, std::size_t first, std::size_t count) {
        scenario.faults.erase(scenario.faults.begin() + first, scenario.faults.begin() + first + count);
      });
      remove_runs(best_.robots, 1, remove_robots);
      remove_runs(best_.jobs, 1, [](Scenario& scenario, std::size_t first, std::size_t count) {
        scenario.jobs.erase(scenario.jobs.begin() + first, scenario.jobs.begin() + first + count);
      });
      restore_defaults();
      make_plainer(&Scenario::faults, kPlainerFaults);
      make_plainer(&Scenario::robots, std::array{make_idle, keep_last_goal, depart_at_once});
      if (!best_.setting.map.plane) crop_grid();
    } while (has_shrunk_);
    return std::move(best_);
  }

 private:
  bool attempt(const std::function<void(Scenario&)>& change, bool changes_grid = false) {
    Scenario candidate = best_;
    change(candidate);
    if (changes_grid && !fits_its_grid(candidate)) return false;
    const auto free_cells = [](const Scenario& scenario) {
      return scenario.setting.map.grid->free_cells().size();
    };
    const bool is_narrower = changes_grid && free_cells(candidate) < free_cells(best_);
    if (!still_fails_(candidate, is_narrower ? Solvability::in_doubt : Solvability::kept)) return false;
    best_ = std::move(candidate);
    has_shrunk_ = true;
    return true;
  }

  void restore_defaults() {
    if (best_.radio_loss > 0) attempt([](Scenario& scenario) { scenario.radio_loss = 0; });
    for (double RadioModel::*figure : {&RadioModel::bitrate, &RadioModel::jitter, &RadioModel::latency}) {
      if (best_.radio.*figure > 0) attempt([figure](Scenario& scenario) { scenario.radio.*figure = 0; });
    }
    if (best_.setting.sensor_error > 0)
      attempt([](Scenario& scenario) { scenario.setting.sensor_error = 0; });
    if (const int rounds = Setting{}.rounds; best_.setting.rounds != rounds)
      attempt([rounds](Scenario& scenario) { scenario.setting.rounds = rounds; });
  }

  /// Tries long runs of `items`, a member of best_, before short ones, as delta debugging does.
  template <class Items, class Remove>
  void remove_runs(const Items& items, std::size_t fewest, const Remove& remove) {
    for (std::size_t length = items.size(); length > 0; length /= 2) {
      for (std::size_t first = 0; first < items.size();) {
        const std::size_t count = std::min(length, items.size() - first);
        const bool is_removed = items.size() - count >= fewest &&
                                attempt([&](Scenario& scenario) { remove(scenario, first, count); });
        if (!is_removed) first += count;
      }
    }
  }

  template <class Item, class Changes>
  void make_plainer(std::vector<Item> Scenario::*items, const Changes& changes) {
    for (std::size_t at = 0; at < (best_.*items).size(); ++at) {
      for (const auto change : changes) {
        Item plainer = (best_.*items)[at];
        do {
          change(plainer);
        } while (plainer != (best_.*items)[at] &&
                 attempt([&](Scenario& scenario) { (scenario.*items)[at] = plainer; }));
      }
    }
  }

  void crop_grid() {
    for (const Cell side : kDirections) {
      const auto spare = [&] {
        const Grid& grid = *best_.setting.map.grid;
        return (side.x != 0 ? grid.width() : grid.height()) - 1;
      };
      for (int count = spare(); count > 0; count = std::min(count, spare())) {
        if (!attempt([&](Scenario& scenario) { crop(scenario, side, count); }, /*changes_grid=*/true))
          count /= 2;
      }
    }
  }

  Scenario best_;
  const Test& still_fails_;
  bool has_shrunk_ = false;
};

}  // namespace

Scenario shrink(Scenario failing, const std::function<bool(const Scenario&, Solvability)>& still_fails) {
  return Shrinker(std::move(failing), still_fails).finish();
}

}  // namespace fleetpact
