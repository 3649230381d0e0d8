// The experiments of Pecora et al.: their figures 5 and 7, and the effect of the period.
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "geometry/hash.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "geometry/plane/rectangle.hpp"
#include "protocol/methods/registry.hpp"
#include "runtime/sim/run.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

constexpr RunOptions::Execution kOneThread = RunOptions::Execution::calling_thread;

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + (static_cast<double>(now.tv_nsec) / 1e9);
}

/// Adds the processor time of each of a mind's calls to `spent`.
class TimedMind final : public Mind {
 public:
  TimedMind(std::unique_ptr<Mind> mind, double& spent) : mind_(std::move(mind)), spent_(spent) {}

  void sense(const Senses& senses, Effects& effects) override {
    spent_ -= thread_seconds();
    mind_->sense(senses, effects);
    spent_ += thread_seconds();
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    spent_ -= thread_seconds();
    mind_->hear(round, inbox, effects);
    spent_ += thread_seconds();
  }

 private:
  std::unique_ptr<Mind> mind_;
  double& spent_;
};

using Spending = std::map<RobotId, double>;

class TimedMethod final : public Method {
 public:
  TimedMethod(std::unique_ptr<Method> method, Spending& spent) : method_(std::move(method)), spent_(spent) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<TimedMind>(method_->robot(id, mission, epoch), spent_[id]);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override {
    return std::make_unique<TimedMind>(method_->arbiter(epoch), spent_[kArbiter]);
  }

 private:
  std::unique_ptr<Method> method_;
  Spending& spent_;
};

/// An iteration is the tick of the central arbiter, or without one that of the busiest robot.
class Iterations final : public Observer {
 public:
  explicit Iterations(Spending& spent) : spent_(spent) {}

  void observe(const Frame& frame) override {
    int moving = 0;
    for (std::size_t robot = 0; robot < before_.size(); ++robot)
      moving += before_[robot] != frame.poses[robot] ? 1 : 0;
    before_ = frame.poses;
    if (frame.tick == Tick{0}) return;
    const double seconds = spent_.contains(kArbiter)
                               ? spent_[kArbiter]
                               : std::ranges::max_element(spent_, {}, &Spending::value_type::second)->second;
    for (auto& [mind, spent] : spent_) spent = 0;
    Band& band = bands_[moving / kBandWidth];
    ++band.count;
    band.total += seconds;
    band.worst = std::max(band.worst, seconds);
  }

  void print(std::string_view who) const {
    double worst = 0;
    for (const auto& [index, band] : bands_) {
      report(fmt::format("{}, {} to {} robots in motion", who, index * kBandWidth,
                         ((index + 1) * kBandWidth) - 1),
             1e3 * band.total / band.count, fmt::format("ms on average, {:.2f} at worst", 1e3 * band.worst));
      worst = std::max(worst, band.worst);
    }
    report(fmt::format("{}, the worst iteration", who), 1e3 * worst, "ms of processor time");
  }

 private:
  static constexpr int kBandWidth = 10;

  struct Band {
    int count = 0;
    double total = 0;
    double worst = 0;
  };

  Spending& spent_;
  std::vector<Pose> before_;
  std::map<int, Band> bands_;
};

Scenario on_floor(Outlines floor, double range) {
  Scenario scenario;
  scenario.method = "precedence";
  scenario.setting.map.plane = std::make_shared<const FloorPlan>(std::move(floor));
  scenario.setting.range = range;
  scenario.max_ticks = {50'000};
  return scenario;
}

/// A robot that shuttles along `points`, there and back twice.
void add_shuttle(Scenario& scenario, const Body& body, const std::vector<Point>& points, Tick depart) {
  scenario.robots.push_back({.name = std::to_string(scenario.robots.size()),
                             .body = body,
                             .start = {points.front()},
                             .goals = {points.back(), points.front(), points.back(), points.front()},
                             .depart = depart,
                             .route = std::vector(points.begin() + 1, points.end() - 1)});
}

void time_iterations(Scenario scenario) {
  for (const ArbiterKind arbiter : {ArbiterKind::central, ArbiterKind::local}) {
    scenario.setting.arbiter = arbiter;
    Spending spent;
    const Registry methods = built_in_methods();
    MethodInfo timed = *std::ranges::find(methods, scenario.method, &MethodInfo::name);
    timed.set_up = [&spent, set_up = timed.set_up](const Setting& setting) {
      return std::make_unique<TimedMethod>(set_up(setting), spent);
    };
    Iterations iterations(spent);
    require_arrival(run(scenario, {timed}, {.execution = kOneThread, .observers = {&iterations}}));
    iterations.print(arbiter == ArbiterKind::central ? "central arbiter" : "busiest local robot");
  }
}

constexpr int kPathsEach = 4;

/// Five robots go from one to another of 25 stations among pillars, with no station used twice.
Scenario jobs(std::uint64_t seed) {
  constexpr int kSide = 5;
  constexpr double kPitch = 7;
  Outlines floor{rectangle({-3, -3}, {31, 31})};
  std::vector<Point> stations;
  Random random(seed);
  for (int x = 0; x < kSide; ++x) {
    for (int y = 0; y < kSide; ++y) {
      const Point station{kPitch * x, kPitch * y};
      stations.push_back(station);
      std::swap(stations.back(), stations[random.below(static_cast<int>(stations.size()))]);
      if (x > 0 && y > 0) floor.obstacles.push_back(rectangle(station - Point{5, 5}, station - Point{2, 2}));
    }
  }
  Scenario scenario = on_floor(std::move(floor), 50);
  scenario.setting.arbiter = ArbiterKind::central;
  const Body body{.radius = 0.7, .speed = 4, .accel = 3};
  for (auto next = stations.begin(); next != stations.end(); next += 1 + kPathsEach) {
    scenario.robots.push_back({.name = std::to_string(scenario.robots.size()),
                               .body = body,
                               .start = {*next},
                               .goals = {next + 1, next + 1 + kPathsEach},
                               .depart = {}});
  }
  return scenario;
}

}  // namespace

void choke_point() {
  Scenario scenario = on_floor({rectangle({-100, -100}, {100, 100})}, 200);
  for (std::int64_t robot = 0; robot < 50; ++robot) {
    const Point start{-60, static_cast<double>((2 * robot) - 49)};
    add_shuttle(scenario, {.radius = 0.5, .speed = 14, .accel = 3}, {start, -start}, Tick{20 * robot});
  }
  time_iterations(std::move(scenario));
}

void sinusoids() {
  Scenario scenario = on_floor({rectangle({-10, -10}, {70, 100})}, 25);
  for (int robot = 0; robot < 30; ++robot) {
    const double amplitude = robot % 2 == 0 ? 2 : -2;
    std::vector<Point> points;
    for (int step = 0; step <= 120; ++step) {
      points.push_back({step / 2.0, (3 * robot) + (amplitude * std::sin(std::numbers::pi * step / 20))});
    }
    add_shuttle(scenario, {.radius = 0.5, .speed = 4, .accel = 3}, points, Tick{});
  }
  time_iterations(std::move(scenario));
}

void coordination_period() {
  constexpr int kSeeds = 10;
  for (const double period : {0.2, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0}) {
    double seconds = 0;
    for (int seed = 1; seed <= kSeeds; ++seed) {
      Scenario scenario = jobs(seed);
      scenario.setting.options = {{"period", period}};
      const Summary summary = run(scenario, built_in_methods(), {.execution = kOneThread});
      require_arrival(summary);
      seconds += scenario.setting.tick_seconds * static_cast<double>(summary.sum_of_costs) /
                 static_cast<double>(kPathsEach * summary.robots);
    }
    report(fmt::format("time to complete a path, with a period of {} s", period), seconds / kSeeds, "s");
  }
}

}  // namespace fleetpact::bench
