// Minds that use the radio and think nothing, so that all the time is the runtime's.
#include <fmt/core.h>

#include <cmath>

#include "runtime/sim/run.hpp"
#include "scenarios/fleets/draw_fleet.hpp"
#include "tools/bench/experiments.hpp"
#include "tools/bench/measure.hpp"

namespace fleetpact::bench {
namespace {

/// Each tick it broadcasts twice and writes to one neighbour. One in a hundred stays awake for every round.
class Chatterer final : public Mind {
 public:
  explicit Chatterer(RobotId id) : restless_(index_of(id) % 100 == 0) {}

  void sense(const Senses& senses, Effects& effects) override {
    senses_ = &senses;
    effects.broadcast(senses.pose);
    effects.wake_by(Round{1});
  }

  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    if (round == Round{1}) effects.broadcast(senses_->pose);
    if (round == Round{2} && !inbox.empty()) effects.send(inbox.front().from, senses_->pose);
    if (restless_) effects.wake_by(round + 1);
  }

 private:
  bool restless_;
  const Senses* senses_ = nullptr;
};

class Chatter final : public Method {
 public:
  std::unique_ptr<Mind> robot(RobotId id, const Mission& /*mission*/, Epoch /*epoch*/) const override {
    return std::make_unique<Chatterer>(id);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }
};

/// An open floor with a robot on every fourth cell, which gives each about ten neighbours.
Scenario crowd(int robots) {
  const int side = static_cast<int>(std::sqrt(4 * robots));
  Scenario scenario;
  scenario.method = "chatter";
  scenario.max_ticks = Tick{500'000 / robots};
  scenario.setting.map.grid =
      std::make_shared<const Grid>(Grid::from_rows(std::vector(side, std::string(side, '.'))));
  scenario.robots = draw_fleet(*scenario.setting.map.grid, robots, scenario.setting.seed);
  return scenario;
}

}  // namespace

void runtime_overhead() {
  MethodInfo chatter;
  chatter.name = "chatter";
  chatter.set_up = [](const Setting& /*setting*/) { return std::make_unique<Chatter>(); };
  report("bare CAF round trip", round_trip_seconds() * 1e6, "us of processor time");
  for (const int robots : {1000, 10'000}) {
    const Scenario scenario = crowd(robots);
    for (const unsigned threads : {1U, 2U}) {
      Summary summary;
      const Timing timing = time_of([&] { summary = run(scenario, {chatter}, {.threads = threads}); });
      report(fmt::format("a robot's tick, {} robots, --threads {}", robots, threads),
             timing.wall_seconds / robot_ticks(summary) * 1e6,
             fmt::format("us ({:.2f} of processor time)", timing.cpu_seconds / robot_ticks(summary) * 1e6));
    }
  }
}

}  // namespace fleetpact::bench
