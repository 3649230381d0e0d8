#include "protocol/motion/lattice/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "geometry/grid/step_counter.hpp"
#include "protocol/motion/simulated_follower.hpp"

namespace fleetpact::lattice {
namespace {

/// In cells.
constexpr double kRounding = 1e-6;
constexpr int kLeastRange = 2;
/// Beyond this a longer range costs a grid method much and gains it little.
constexpr double kMostRange = 16;

const Mission& largest(std::span<const Mission> fleet) {
  return *std::ranges::max_element(fleet, {}, [](const Mission& robot) { return robot.body.reach(); });
}

/// Rehearses a quarter turn and a move of one cell, with the largest bodies parked all round.
std::int64_t ticks_for_a_step(const Body& body, double reach, const Setting& setting) {
  const double tick_seconds = setting.tick_seconds;
  const double pitch = Lattice::kPitch * reach;
  const Body parked{.radius = reach};
  Senses senses;
  senses.pose.heading = std::numbers::pi / 2;
  for (const Point cell : {Point{-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {2, 0}}) {
    senses.bodies.push_back({static_cast<RobotId>(senses.bodies.size() + 1), {pitch * cell}, {}, &parked});
  }
  SimulatedFollower driver(RobotId{0}, body, tick_seconds, nullptr, setting.sensor_error);
  driver.sense(senses);
  driver.follow(Path::through(body.shape(), senses.pose, std::array{Point{pitch, 0}}));
  constexpr std::int64_t kMostTicks = 10'000;
  for (std::int64_t ticks = 0; ticks < kMostTicks; ++ticks) {
    if (driver.finished()) return ticks;
    Effects effects;
    driver.advance(kInfinity, effects);
    const Pose next = effects.motion.value_or(driver.next_without_command());
    senses.velocity = (next.position - senses.pose.position) / tick_seconds;
    senses.pose = next;
    driver.sense(senses);
  }
  throw BadInput(fmt::format(
      "a robot would take over {} ticks to cross one cell of {:g} m; lengthen the tick", kMostTicks, pitch));
}

/// How well one shift of the lattice serves a fleet.
class Trial {
 public:
  Trial(const Layout& layout, const Setting& setting, std::span<const Mission> fleet)
      : layout_(layout), floor_(*setting.map.plane) {
    const Grid& grid = *layout.lattice.grid();
    StepCounter counter(grid);
    for (const Mission& robot : fleet) {
      const std::optional<Cell> start = dock_cell(robot, robot.start.position, "start", &starts_);
      for (const Point& goal : robot.goals) {
        const bool is_held = setting.hold_goals && &goal == &robot.goals.back();
        const std::optional<Cell> cell = dock_cell(robot, goal, "goal", is_held ? &ends_ : nullptr);
        if (!start || !cell) return;
        if (!grid.connected(*start, *cell)) {
          ++cut_off_;
        } else if (constexpr int kSampledLegs = 32; sampled_++ < kSampledLegs) {
          steps_ += counter.between(*start, *cell);
        }
      }
    }
  }

  const std::string& refusal() const { return refusal_; }
  bool is_perfect() const { return refusal_.empty() && cut_off_ == 0 && all_centred_; }
  /// Less is better.
  auto rank() const { return std::tuple(!refusal_.empty(), cut_off_, !all_centred_, steps_); }

 private:
  using Holders = std::unordered_map<Cell, const Mission*>;

  /// The cell from which a robot drives straight to `place`.
  std::optional<Cell> dock_cell(const Mission& robot, Point place, std::string_view role, Holders* holders) {
    if (!refusal_.empty()) return std::nullopt;
    all_centred_ = all_centred_ && layout_.is_centred(place);
    const auto refuse = [&](std::string_view problem) {
      refusal_ = fmt::format(
          "robot '{}': its {} [{:g}, {:g}] {} for a lattice of {:.3g} m cells; move it further "
          "away, or use a plane method",
          robot.name, role, place.x, place.y, problem, layout_.lattice.pitch());
      return std::nullopt;
    };
    const std::optional<Cell> cell = layout_.dock_cell_of(place, robot.body, floor_);
    if (!cell) return refuse("is too near a wall");
    if (holders == nullptr) return cell;
    const auto [holder, is_new] = holders->emplace(*cell, &robot);
    return is_new ? cell : refuse(fmt::format("is too near that of robot '{}'", holder->second->name));
  }

  const Layout& layout_;
  const FloorPlan& floor_;
  Holders starts_;
  Holders ends_;
  std::string refusal_;
  std::int64_t cut_off_ = 0;
  bool all_centred_ = true;
  std::int64_t sampled_ = 0;
  std::int64_t steps_ = 0;
};

/// The likeliest first: none, as for a drawn fleet, and then one that puts a centre under the first robot.
std::vector<Point> shifts_to_try(const Lattice& unshifted, Point first_start) {
  const Point start = unshifted.in_cells(first_start);
  std::vector<Point> shifts{{}, start - Point{std::floor(start.x), std::floor(start.y)}};
  for (const double x : {0.0, 0.5, 0.25, 0.75}) {
    for (const double y : {0.5, 0.0, 0.25, 0.75}) {
      if (x != 0 || y != 0) shifts.push_back({x, y});
    }
  }
  constexpr std::size_t kMostCellsToTry = 20'000'000;
  shifts.resize(std::clamp<std::size_t>(kMostCellsToTry / unshifted.grid()->area(), 1, shifts.size()));
  return shifts;
}

}  // namespace

std::optional<Cell> Layout::cell_of(Point place) const {
  const Point local = lattice.in_cells(place);
  const Cell nearest = cell_at(local);
  if (lattice.grid()->is_free(nearest)) return nearest;
  std::optional<Cell> best;
  double least = 2;
  for (int y = -2; y <= 2; ++y) {
    for (int x = -2; x <= 2; ++x) {
      const Cell cell = nearest + Cell{x, y};
      if (!lattice.grid()->is_free(cell) || distance(local, centre_of(cell)) >= least) continue;
      best = cell;
      least = distance(local, centre_of(cell));
    }
  }
  return best;
}

std::optional<Cell> Layout::dock_cell_of(Point place, const Body& body, const FloorPlan& floor) const {
  const std::optional<Cell> cell = cell_of(place);
  const Shape turning = Shape::disc(body.reach());
  return cell && floor.fits({turning, {place}, {lattice.centre(*cell)}}, -kTouchDepth) ? cell : std::nullopt;
}

bool Layout::is_centred(Point place) const { return cells_under(place).size() == 1; }

FewCells Layout::cells_under(Point place, double within) const {
  const Point local = lattice.in_cells(place);
  const double slack = kRounding + (within / lattice.pitch());
  FewCells cells;
  for (auto y = static_cast<int>(std::floor(local.y + slack)); y < local.y + 1 - slack; ++y) {
    for (auto x = static_cast<int>(std::floor(local.x + slack)); x < local.x + 1 - slack; ++x) {
      cells.push_back({x, y});
    }
  }
  return cells;
}

SafeRange range_needed(std::span<const Mission> fleet, double tick_seconds, double sensor_error) {
  SafeRange range = smallest_safe_range(fleet, tick_seconds, sensor_error);
  if (fleet.size() > 1)
    range.raise_to((kLeastRange + 1) * Lattice::kPitch * (largest(fleet).body.reach() + sensor_error));
  return range;
}

Layout lay_out(const Setting& setting, std::span<const Mission> fleet) {
  if (fleet.empty()) throw BadInput("a lattice is laid for the robots, and there are none");
  // A neighbour may look nearer by the error, and the guard keeps the error clear of where it looks.
  const double reach = largest(fleet).body.reach() + setting.sensor_error;
  // The room between cells has to be well over the guard's stand-off.
  if (constexpr double kLeastReach = 20 * kStandoff; reach < kLeastReach) {
    throw BadInput(
        fmt::format("a lattice needs robots of {} m in radius or more; use a plane method", kLeastReach));
  }
  const FloorPlan& floor = *setting.map.plane;
  const std::optional<Lattice> unshifted = Lattice::over(floor, reach);
  if (!unshifted)
    throw BadInput("the map is too large for a lattice that fits such small robots; use a plane method");
  const double cells_in_range = std::min(kMostRange, (setting.range / unshifted->pitch()) - 1 + kRounding);
  Layout layout{*unshifted,
                reach,
                2,
                std::max(kLeastRange, static_cast<int>(cells_in_range)),
                static_cast<std::uint32_t>(fleet.size()),
                setting.sensor_error};
  for (const Body& body : setting.bodies) {
    layout.step_ticks = std::max(layout.step_ticks, ticks_for_a_step(body, reach, setting));
  }
  if (setting.vehicles) {
    // A tick for the neighbours' consent, one for the vehicle's report, and the time that it takes to set
    // off.
    constexpr double kLagSeconds = 0.2;
    layout.step_ticks += 2 + std::llround(kLagSeconds / setting.tick_seconds);
    layout.error = setting.vehicles->position_error;
  }
  Layout best = layout;
  std::optional<Trial> best_trial;
  for (const Point shift : shifts_to_try(*unshifted, fleet.front().start.position)) {
    if (best_trial) layout.lattice = Lattice::over(floor, reach, shift).value_or(*unshifted);
    const Trial trial(layout, setting, fleet);
    if (trial.is_perfect()) return layout;
    if (best_trial && trial.rank() >= best_trial->rank()) continue;
    best = layout;
    best_trial.emplace(trial);
  }
  if (!best_trial->refusal().empty()) throw BadInput(best_trial->refusal());
  return best;
}

}  // namespace fleetpact::lattice
