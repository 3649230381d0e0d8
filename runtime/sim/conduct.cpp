#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <chrono>

#include "geometry/hash.hpp"
#include "runtime/sim/fleet.hpp"
#include "runtime/sim/scorecard.hpp"
#include "runtime/sim/work/job_ledger.hpp"
#include "runtime/sim/world/lane_referee.hpp"

namespace fleetpact {
namespace {

/// Adding 0 makes -0 into 0, which is what it becomes on the wire.
std::uint64_t bits_of(double number) { return std::bit_cast<std::uint64_t>(number + 0.0); }

class Conductor {
 public:
  Conductor(RunState& state, Fleet& fleet, const RunOptions& options)
      : state_(state),
        fleet_(fleet),
        options_(options),
        scorecard_(state, fleet),
        ledger_(state),
        before_(state.bodies) {}

  Summary run() {
    for (Observer* observer : options_.observers) observer->begin(state_.scenario);
    for (review(); !is_over(); review()) {
      decisions_.clear();
      fleet_.think(decisions_);
      record_step();
      ledger_.grant(decisions_.claims);
      move_bodies();
    }
    sum_up();
    for (Observer* observer : options_.observers) observer->end(summary_);
    return summary_;
  }

 private:
  /// Judges the step that led to this tick, and shows it to the observers.
  void review() {
    const std::vector<std::string> collisions = state_.world->collisions(before_);
    summary_.collisions = std::ssize(collisions);
    if (!collisions.empty())
      summary_.collision = fmt::format("tick {}: {}", state_.tick.value, collisions[0]);
    note_breaches();
    scorecard_.mark(before_);
    ledger_.mark(frame_.jobs);
    scorecard_.note_jobs(!ledger_.is_finished(), ledger_.busy_until());
    frame_.goals.swap(state_.new_goals);
    state_.new_goals.clear();

    frame_.tick = state_.tick;
    frame_.arrived = scorecard_.arrived();
    frame_.poses.clear();
    for (Slot slot = 0; slot < state_.bodies.size(); ++slot) {
      const Pose& pose = frame_.poses.emplace_back(state_.bodies[slot].pose);
      accounts_.digest += hash_of(state_.faults.name_hash(slot) + state_.tick.value, bits_of(pose.position.x),
                                  bits_of(pose.position.y), bits_of(pose.heading));
    }
    for (Observer* observer : options_.observers) observer->observe(frame_);
  }

  void note_breaches() {
    std::vector<std::string> on_lanes;
    if (state_.scenario.setting.map.lanes) on_lanes = lane_breaches(state_.scenario, before_, state_.bodies);
    for (Slot slot = 0; slot < before_.size(); ++slot) {
      const Pose& pose = state_.bodies[slot].pose;
      if (pose == before_[slot].pose) continue;
      std::string breach = state_.method->breach(before_[slot].pose, pose);
      if (breach.empty() && !on_lanes.empty()) breach = on_lanes[slot];
      if (breach.empty() || ++summary_.breaches > 1) continue;
      summary_.breach = fmt::format("tick {}: {} {}", state_.tick.value, state_.title(slot), breach);
    }
  }

  bool is_over() {
    const std::optional<Status> verdict = summary_.collisions > 0 ? Status::collision : scorecard_.verdict();
    summary_.status = verdict.value_or(Status::timeout);
    if (summary_.collisions > 0) return true;
    if (const std::optional<Tick>& duration = state_.scenario.duration) {
      summary_.status = state_.tick >= *duration ? Status::done : Status::timeout;
      if (summary_.status == Status::done) return true;
    } else if (!fleet_.stays_up() && (verdict || state_.tick >= state_.scenario.max_ticks)) {
      return true;
    }
    summary_.interrupted = options_.stop != nullptr && *options_.stop;
    return summary_.interrupted;
  }

  /// Puts what threads and hosts gathered into an order that depends on neither.
  void record_step() {
    accounts_ += decisions_.accounts;
    std::ranges::stable_sort(decisions_.outlooks, {}, &OutlookChange::robot);
    for (const OutlookChange& change : decisions_.outlooks) scorecard_.note(change);
    if (options_.observers.empty()) return;
    std::ranges::stable_sort(decisions_.transmissions, {},
                             [](const Transmission& sent) { return std::pair(sent.round, sent.from); });
    for (Transmission& sent : decisions_.transmissions) sent.kind = state_.method->kind_of(*sent.message);
    frame_.transmissions.swap(decisions_.transmissions);
    frame_.outlooks.swap(decisions_.outlooks);
    std::ranges::stable_sort(decisions_.sketches, {}, &SketchChange::robot);
    frame_.sketches.swap(decisions_.sketches);
    frame_.faults = state_.faults.covering();
    frame_.crashed.clear();
    for (const Slot slot : slots_) {
      if (state_.faults.crashed(slot) || fleet_.absence(slot) != nullptr) {
        frame_.crashed.push_back(id_at(slot, state_.bodies.size()));
      }
    }
  }

  void move_bodies() {
    before_ = state_.bodies;
    const std::vector<const Command*> commands = state_.step(decisions_);
    for (Slot slot = 0; slot < before_.size(); ++slot) {
      if (commands[slot] == nullptr || state_.bodies[slot].pose == before_[slot].pose) continue;
      ++moves_;
      rounds_to_moves_ += static_cast<double>(commands[slot]->round.value);
    }
  }

  void sum_up() {
    scorecard_.sum_up(summary_);
    ledger_.sum_up(summary_);
    summary_.messages = accounts_.messages;
    summary_.lost_hosts = fleet_.lost_hosts();
    summary_.digest = accounts_.digest;
    accounts_.counters.resize(state_.info.counters.size());
    for (std::size_t at = 0; at < accounts_.counters.size(); ++at) {
      const Accounts::Counter& counter = accounts_.counters[at];
      summary_.counters[state_.info.counters[at]] = counter.peak > 0 ? counter.peak : counter.sum;
    }
    summary_.busiest_load = static_cast<double>(accounts_.busiest) /
                            static_cast<double>(std::max<std::int64_t>(1, summary_.ticks));
    summary_.decision_rounds = rounds_to_moves_ / std::max(1.0, moves_);
    summary_.wall_seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  RunState& state_;
  Fleet& fleet_;
  const RunOptions& options_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::vector<Slot> slots_ = state_.slots();
  Scorecard scorecard_;
  JobLedger ledger_;
  std::vector<BodyState> before_;
  Decisions decisions_;
  Accounts accounts_;
  double moves_ = 0;
  double rounds_to_moves_ = 0;
  Frame frame_;
  Summary summary_;
};

}  // namespace

Summary conduct(RunState& state, Fleet& fleet, const RunOptions& options) {
  return Conductor(state, fleet, options).run();
}

bool wants_transmissions(const RunOptions& options) {
  return std::ranges::any_of(options.observers, &Observer::wants_transmissions);
}

bool wants_sketches(const RunOptions& options) {
  return std::ranges::any_of(options.observers, &Observer::wants_sketches);
}

}  // namespace fleetpact
