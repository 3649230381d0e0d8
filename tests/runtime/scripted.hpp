// Minds that do what a test says, and small scenarios to put them in.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "geometry/hash.hpp"
#include "protocol/core/active_goal.hpp"
#include "runtime/sim/run.hpp"

namespace fleetpact::test {

/// One call of a scripted mind.
struct Call {
  RobotId id{};
  const Mission& mission;
  Epoch epoch;
  const Senses& senses;
  Round round;
  std::span<const Packet> inbox;
  Effects& effects;
  std::uint64_t& memory;  ///< 0 at the start of each life.

  bool is(std::uint32_t robot) const { return id == RobotId{robot}; }
  bool senses_at(std::int64_t tick) const { return round == Round{0} && senses.tick == Tick{tick}; }
  void step(Point by) const { effects.motion = Pose{senses.pose.position + by}; }
};

using Script = std::function<void(const Call&)>;

class ScriptedMind final : public Mind {
 public:
  ScriptedMind(Script script, RobotId id, Mission mission, Epoch epoch)
      : script_(std::move(script)), id_(id), mission_(std::move(mission)), epoch_(epoch) {}

  void sense(const Senses& senses, Effects& effects) override {
    senses_ = &senses;
    hear(Round{0}, {}, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    script_({id_, mission_, epoch_, *senses_, round, inbox, effects, memory_});
  }

 private:
  Script script_;
  RobotId id_;
  Mission mission_;
  Epoch epoch_;
  const Senses* senses_ = nullptr;
  std::uint64_t memory_ = 0;
};

class ScriptedMethod final : public Method {
 public:
  explicit ScriptedMethod(Script script) : script_(std::move(script)) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    return std::make_unique<ScriptedMind>(script_, id, mission, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return robot(kArbiter, {}, epoch); }

 private:
  Script script_;
};

/// Has the one method "script", with the counters "total" and "most".
inline Registry scripted(const Script& script) {
  MethodInfo info;
  info.name = "script";
  info.counters = {"total", "most"};
  info.set_up = [script](const Setting&) { return std::make_unique<ScriptedMethod>(script); };
  return {info};
}

/// A robot for each letter in the picture, in the order of the alphabet. Its capital marks its goal; without
/// one its goal is off the map, so that the run lasts for all its `ticks`.
inline Scenario drawn(std::vector<std::string> rows, std::int64_t ticks) {
  const auto take = [&rows](char letter) -> std::optional<Point> {
    for (std::size_t y = 0; y < rows.size(); ++y) {
      const std::size_t x = rows[y].find(letter);
      if (x == std::string::npos) continue;
      rows[y][x] = '.';
      return Point{static_cast<double>(x), static_cast<double>(y)};
    }
    return std::nullopt;
  };
  Scenario scenario;
  for (char letter = 'a'; const std::optional<Point> start = take(letter); ++letter) {
    Mission& mission = scenario.robots.emplace_back();
    mission.name = std::string(1, letter);
    mission.start.position = *start;
    mission.goals = {take(static_cast<char>(letter - 'a' + 'A')).value_or(Point{-1, -1})};
  }
  scenario.method = "script";
  scenario.max_ticks = Tick{ticks};
  scenario.setting.map.grid = std::make_shared<const Grid>(Grid::from_rows(rows));
  return scenario;
}

/// Drives along the row to its goal, whatever is in the way.
inline void drive(const Call& call) {
  const std::optional<ActiveGoal> active = active_goal(call.mission, call.senses, /*hold_goals=*/true);
  if (!active || call.round != Round{0}) return;
  const double ahead = active->goal.x - call.senses.pose.position.x;
  if (ahead != 0) call.step({ahead > 0 ? 1.0 : -1.0, 0});
}

/// Folds all that it hears, in order, into what it says and how it moves, so that any difference between two
/// runs spreads. It keeps to its own pair of cells.
inline void gossip(const Call& call) {
  for (const Packet& packet : call.inbox) {
    call.memory =
        hash_of(call.memory, *packet.message->as<std::uint64_t>(), packet.epoch.value, packet.sent.value);
  }
  call.memory =
      hash_of(call.memory, hash_bytes(call.mission.name), call.senses.bodies.size(), call.round.value);
  Random random(call.memory);
  call.effects.count("total");
  call.effects.peak("most", std::ssize(call.inbox));
  if (call.round == Round{0} || random.below(16) == 0) call.effects.broadcast(call.memory);
  if (random.below(4) == 0 && !call.senses.bodies.empty())
    call.effects.send(call.senses.bodies[0].id, call.memory);
  if (random.below(8) == 0) call.effects.send(kArbiter, call.memory);
  if (random.below(4) == 0) call.effects.wake_by(call.round + 3);
  call.effects.motion = Pose{call.mission.start.position + Point{random.below(2) == 0 ? 0.0 : 1.0, 0}};
}

/// A square of gossips under a central arbiter, with a fault of every kind.
inline Scenario troubled_crowd(int side, std::int64_t ticks) {
  using Kind = Fault::Kind;
  Scenario scenario = drawn(std::vector(side, std::string(2 * static_cast<std::size_t>(side), '.')), ticks);
  for (int at = 0; at < side * side; ++at) {
    Mission& mission = scenario.robots.emplace_back();
    mission.name = std::to_string(at);
    mission.start.position = centre_of({2 * (at % side), at / side});
    mission.goals = {{-1, -1}};
  }
  scenario.setting.arbiter = ArbiterKind::central;
  scenario.setting.range = 2;
  scenario.setting.rounds = 6;
  scenario.radio_loss = 0.1;
  scenario.faults = {
      {.kind = Kind::delay, .probability = 0.2, .ticks = 3},
      {.kind = Kind::duplicate, .probability = 0.1},
      {.kind = Kind::stall, .probability = 0.2, .area = Area{{0, 0}, {3, 3}}},
      {.kind = Kind::partition, .at = {1}, .until = Tick{4}, .groups = {{RobotId{0}, RobotId{1}}}},
      {.kind = Kind::mute, .at = {2}, .until = Tick{3}, .target = RobotId{2}},
      {.kind = Kind::crash, .at = {2}, .until = Tick{4}, .target = RobotId{3}},
      {.kind = Kind::crash, .at = {3}, .until = Tick{5}, .target = kArbiter}};
  return scenario;
}

/// Over a radio that is slow and narrow, with bursts of loss, a dead zone and a pause.
inline Scenario slowed(Scenario scenario) {
  using Kind = Fault::Kind;
  scenario.radio = {.latency = 0.04, .jitter = 0.15, .bitrate = 3000};
  scenario.faults.push_back({.kind = Kind::loss, .probability = 0.2, .burst = 3});
  scenario.faults.push_back({.kind = Kind::mute, .at = {4}, .area = Area{{3, 1}, {4, 2}}});
  scenario.faults.push_back({.kind = Kind::pause, .at = {3}, .until = Tick{7}, .target = RobotId{1}});
  return scenario;
}

struct Recorder final : Observer {
  bool wants_transmissions() const override { return true; }
  void observe(const Frame& frame) override { frames.push_back(frame); }

  std::vector<Frame> frames;
};

/// Everything in it that a scenario determines.
inline Summary timeless(Summary summary) {
  summary.wall_seconds = 0;
  return summary;
}

}  // namespace fleetpact::test
