// A few real DisCoF minds on a drawn map, stepped by hand. A test decides the fate of every packet.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "protocol/methods/discof/closure.hpp"
#include "protocol/methods/discof/method.hpp"
#include "tests/protocol/methods/discof/group/instances.hpp"

namespace fleetpact::discof::testing {

enum class Fate : std::uint8_t {
  on_time,
  lost,
  overtakes,
  next_round,
  next_tick,
  again_next_tick,
  three_ticks_late
};
inline constexpr int kFates = 7;

inline char letter_of(RobotId id) { return id == kArbiter ? '*' : static_cast<char>('a' + index_of(id)); }

class Tabletop {
 public:
  std::function<Fate(const Packet&, RobotId to)> fate = [](const Packet&, RobotId) { return Fate::on_time; };
  /// Asked for each mind in each round after the first. The new mind senses the same tick again.
  std::function<bool(RobotId)> restarts = [](RobotId) { return false; };
  /// Lets a test tamper with minds.
  std::function<std::unique_ptr<Mind>(std::unique_ptr<Mind>)> wrap = [](std::unique_ptr<Mind> mind) {
    return mind;
  };
  std::function<void(Round, RobotId from, const Effects::Transmission&)> overhear;

  int latency = 1;  ///< The rounds that a hop takes.

  Tabletop(const Instance& instance, Setting setting, Tick start = {})
      : setting_(std::move(setting)), tick_(start) {
    setting_.map.grid = std::make_shared<const Grid>(instance.grid);
    method_ = method().set_up(setting_);
    for (const Member& member : instance.members) {
      Actor& actor = actors_.emplace_back();
      actor.id = RobotId{static_cast<std::uint32_t>(cells_.size())};
      actor.mission.name = letter_of(actor.id);
      if (member.goal) actor.mission.goals = {centre_of(*member.goal)};
      cells_.push_back(member.start);
    }
    if (setting_.has_central_arbiter()) actors_.emplace_back().id = kArbiter;
  }

  const std::vector<Cell>& cells() const { return cells_; }
  const Method& discof() const { return *method_; }

  /// Runs one tick. Returns false if two robots were let into one cell, or through each other.
  bool step() {
    const std::vector<Cell> before = cells_;
    for (Actor& actor : actors_) {
      if (!actor.mind) start(actor);
      sense(actor, before);
    }
    for (Actor& actor : actors_) call(actor, Round{0}, true);
    for (Round round{1}; round <= Round{setting_.rounds}; ++round) {
      for (Actor& actor : actors_) actor.inbox = std::exchange(actor.coming[time_of(round)], {});
      for (Actor& actor : actors_) {
        if (restarts(actor.id)) {
          ++actor.epoch;
          start(actor);
          call(actor, round, true);
        }
        if (!actor.inbox.empty() || (actor.wake && *actor.wake <= round)) call(actor, round, false);
      }
    }
    ++tick_;
    before_ = before;
    return clear_of_each_other(before);
  }

 private:
  struct Actor {
    RobotId id{};
    Mission mission;
    Epoch epoch;
    std::unique_ptr<Mind> mind;
    Senses senses;
    std::optional<Round> wake;
    std::vector<Packet> inbox;
    std::map<std::int64_t, std::vector<Packet>> coming;  ///< By time_of().
  };

  std::int64_t time_of(Round round) const { return (tick_.value * setting_.rounds) + round.value; }
  Point velocity_of(std::uint32_t robot, const std::vector<Cell>& cells) const {
    return before_.empty() ? Point{} : centre_of(cells[robot] - before_[robot]);
  }

  void start(Actor& actor) {
    actor.mind = wrap(actor.id == kArbiter ? method_->arbiter(actor.epoch)
                                           : method_->robot(actor.id, actor.mission, actor.epoch));
  }

  void sense(Actor& actor, const std::vector<Cell>& cells) const {
    actor.senses.tick = tick_;
    if (actor.id == kArbiter) return;
    const Cell here = cells[index_of(actor.id)];
    actor.senses.pose = {centre_of(here)};
    actor.senses.velocity = velocity_of(index_of(actor.id), cells);
    actor.senses.bodies.clear();
    const std::vector<Cell> window = local_window(*setting_.map.grid, here, static_cast<int>(setting_.range));
    for (std::uint32_t other = 0; other < cells.size(); ++other) {
      if (cells[other] == here || std::ranges::count(window, cells[other]) == 0) continue;
      actor.senses.bodies.push_back(
          {RobotId{other}, {centre_of(cells[other])}, velocity_of(other, cells), nullptr});
    }
  }

  void call(Actor& actor, Round round, bool sensing) {
    Effects effects;
    sensing ? actor.mind->sense(actor.senses, effects) : actor.mind->hear(round, actor.inbox, effects);
    actor.wake = effects.wake;
    if (effects.motion) cells_[index_of(actor.id)] = cell_at(effects.motion->position);
    for (const Effects::Transmission& sent : effects.transmissions) {
      if (overhear) overhear(round, actor.id, sent);
      const Packet packet{actor.id, actor.epoch, tick_, sent.message, round};
      if (sent.to) {
        deliver(packet, *sent.to);
      } else {
        for (const SensedBody& body : actor.senses.bodies) deliver(packet, body.id);
      }
    }
  }

  void deliver(const Packet& packet, RobotId to) {
    Actor& actor = to == kArbiter ? actors_.back() : actors_[index_of(to)];
    const Fate drawn = fate(packet, to);
    const std::int64_t due = time_of(packet.round) + latency;
    if (drawn == Fate::on_time || drawn == Fate::again_next_tick) actor.coming[due].push_back(packet);
    if (drawn == Fate::overtakes) actor.coming[due].insert(actor.coming[due].begin(), packet);
    if (drawn == Fate::next_round) actor.coming[due + 1].push_back(packet);
    if (drawn == Fate::next_tick || drawn == Fate::again_next_tick)
      actor.coming[time_of(Round{setting_.rounds}) + latency].push_back(packet);
    if (drawn == Fate::three_ticks_late)
      actor.coming[due + (std::int64_t{3} * setting_.rounds)].push_back(packet);
  }

  bool clear_of_each_other(const std::vector<Cell>& before) const {
    for (std::size_t a = 0; a < cells_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (cells_[a] == cells_[b] || (cells_[a] == before[b] && cells_[b] == before[a])) return false;
      }
    }
    return true;
  }

  Setting setting_;
  std::unique_ptr<Method> method_;
  Tick tick_;
  std::vector<Cell> cells_;
  std::vector<Cell> before_;  ///< A tick ago.
  std::vector<Actor> actors_;
};

inline Setting tabletop_setting(ArbiterKind arbiter, int rounds) {
  Setting setting;
  setting.arbiter = arbiter;
  setting.range = 2;
  setting.rounds = rounds;
  return setting;
}

}  // namespace fleetpact::discof::testing
