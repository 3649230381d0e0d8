// What a decision is made from: the whole fleet, a robot's neighbourhood, or the robots of one jam.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "protocol/methods/precedence/report.hpp"

namespace fleetpact::precedence {

struct Traveller {
  Traveller(RobotId robot, const Progress& now, const Chart& charted)
      : id(robot),
        progress(now),
        chart(&charted),
        at(charted.envelope.stretch_at(now.at)),
        hold(charted.envelope.stretch_at(now.hold)) {}

  const Course& course() const { return chart->course; }
  const Envelope& envelope() const { return chart->envelope; }
  Pose pose() const { return chart->path().pose_at(progress.at); }
  bool finished() const { return at == envelope().last(); }
  /// No reroute can reach it in this revision.
  void deafen() { listens = seeks_detour = seeks_remedy = false; }
  /// It stays where it is unless it is made to move.
  bool parked() const { return finished() && progress.duty != Duty::onward; }
  /// Others wait for it to leave its goal, where they would otherwise pass first.
  bool claims_goal() const { return progress.overdue && progress.duty == Duty::onward; }
  /// The lower goes first.
  Tick seniority() const { return progress.overdue.value_or(Tick{std::numeric_limits<std::int64_t>::max()}); }

  RobotId id;
  Progress progress;
  const Chart* chart;
  Stretch at;
  Stretch hold;
  bool listens = false;  ///< A reroute would reach it.
  /// These are false for a while after a search for one has failed.
  bool seeks_detour = false;
  bool seeks_remedy = false;
};

/// Which side of a critical section has precedence. While it is empty, both robots keep out.
using Order = std::optional<std::uint8_t>;

/// A critical section between two travellers.
struct Crossing {
  std::array<std::size_t, 2> robots;  ///< By side, as places in View::robots.
  const CriticalSection* section = nullptr;
  Order order{};
};

struct View {
  Tick now;
  std::vector<Traveller> robots;  ///< Sorted by id.
  std::vector<Crossing> crossings;
  bool revisable = true;  ///< Whether an order that can still be kept may be reversed.
  /// Whether a robot should end a jam by moving only itself, if it can, because talks with the others are
  /// slow.
  bool acts_alone = false;
};

}  // namespace fleetpact::precedence
