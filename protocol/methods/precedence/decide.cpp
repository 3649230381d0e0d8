#include "protocol/methods/precedence/decide.hpp"

#include <algorithm>

#include "protocol/methods/precedence/orders/revision.hpp"
#include "protocol/methods/precedence/orders/wait_graph.hpp"
#include "protocol/methods/precedence/remedies/remedy.hpp"
#include "protocol/methods/precedence/remedies/right_of_way.hpp"

namespace fleetpact::precedence {
namespace {

/// Who stands at a critical point, and for whom.
WaitGraph standstills(const View& view, const Ordering& ordering) {
  constexpr double kRounding = 1e-9;
  WaitGraph waits(view.robots.size());
  for (std::size_t robot = 0; robot < waits.size(); ++robot) {
    const Progress& progress = view.robots[robot].progress;
    if (progress.hold > progress.at + kRounding) continue;
    const auto point = ordering.critical_point(robot);
    if (point && point->arc <= progress.at + kRounding) waits[robot] = point->leader;
  }
  return waits;
}

std::vector<Jam> jams_of(const View& view, const WaitGraph& waits) {
  std::vector<Jam> jams = cycles_of(waits);
  for (std::size_t robot = 0; robot < waits.size(); ++robot) {
    if (waits[robot] && view.robots[*waits[robot]].parked()) jams.push_back({robot, *waits[robot]});
  }
  return jams;
}

/// On lanes, ways overlap so much that no reversal may let more robots arrive, and no new course either. So
/// in a cycle that lasts, any robot that can be let go is, and the jams that follow are dealt with as they
/// come.
void loosen_cycles(Ordering& ordering) {
  constexpr int kMostRounds = 8;
  const View& view = ordering.view();
  std::vector<bool> reversed(view.crossings.size());
  bool has_changed = true;
  for (int round = 0; has_changed && round < kMostRounds; ++round) {
    has_changed = false;
    for (const Jam& cycle : cycles_of(standstills(view, ordering))) {
      for (const std::size_t robot : lasting_jam_by_claim(view, cycle)) {
        const End end = ordering.block_within_wish(robot)->end;
        if (reversed[end.crossing] || !ordering.can_yield(end.opposite())) continue;
        ordering.give_lead(end);
        reversed[end.crossing] = has_changed = true;
        break;
      }
    }
  }
}

bool is_rerouted(const Traveller& robot, const Decision& decision) {
  return decision.reroutes.contains(robot.id);
}

bool ends_jam_alone(const Scene& scene, const Jam& jam, const Traveller& robot, Decision& decision) {
  /// A jam that keeps coming back needs the others.
  constexpr int kMostAttempts = 8;
  if (!scene.view.acts_alone || !robot.seeks_remedy || robot.course().reroutes >= kMostAttempts) return false;
  auto own = remedy_for(scene, jam).extract(robot.id);
  if (own && own.mapped().course.reroutes > robot.course().reroutes)
    return decision.reroutes.insert(std::move(own)).inserted;
  decision.without_remedy.push_back(robot.id);
  return false;
}

void end_jams(const Scene& scene, Decision& decision) {
  const std::vector<Traveller>& robots = scene.view.robots;
  for (const Jam& jam : jams_of(scene.view, scene.waits)) {
    const auto any = [&](const auto& holds) {
      return std::ranges::any_of(jam, [&](std::size_t robot) { return holds(robots[robot]); });
    };
    if (any([](const Traveller& robot) { return !robot.listens && robot.progress.duty != Duty::pinned; })) {
      const Traveller& caller = robots[scene.waits[jam.back()] ? std::ranges::max(jam) : jam.front()];
      if (!ends_jam_alone(scene, jam, caller, decision)) decision.jammed.push_back(caller.id);
    } else if (robots[jam.front()].seeks_remedy &&
               !any([&](const Traveller& robot) { return is_rerouted(robot, decision); })) {
      Reroutes remedy = remedy_for(scene, jam);
      if (remedy.empty()) decision.without_remedy.push_back(robots[jam.front()].id);
      // One that clashes with another jam's waits for the next revision.
      const auto taken = [&](const auto& entry) { return decision.reroutes.contains(entry.first); };
      if (std::ranges::none_of(remedy, taken)) decision.reroutes.merge(remedy);
    }
  }
}

/// A robot that plans its own way need not drive up to a parked one before it goes round.
void go_round_parked(const Scene& scene, Decision& decision) {
  for (const Crossing& crossing : scene.view.crossings) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Traveller& robot = scene.view.robots[crossing.robots[side]];
      const Traveller& other = scene.view.robots[crossing.robots[1 - side]];
      if (!other.parked() || !robot.seeks_detour || robot.course().route || robot.finished() ||
          is_giving_way(robot) ||
          !crossing.section->sides[side].first_blocked(robot.at, other.at, robot.envelope().size()) ||
          is_rerouted(robot, decision) || is_rerouted(other, decision) ||
          std::ranges::count(decision.without_detour, robot.id) > 0) {
        continue;
      }
      Reroutes detour = short_detour(scene, crossing.robots[side], crossing.robots[1 - side]);
      if (detour.empty()) decision.without_detour.push_back(robot.id);
      decision.reroutes.merge(detour);
    }
  }
}

}  // namespace

Decision decide(const View& view, const Rules& rules) {
  Ordering ordering(view);
  if (view.revisable) {
    avert_deadlocks(ordering);
    if (rules.by_distance) prefer_nearest(ordering, static_cast<std::size_t>(view.now.value / rules.period));
    if (rules.setting.map.lanes) loosen_cycles(ordering);
  }
  Decision decision;
  decision.orders = ordering.orders();
  const Scene scene{view, rules.setting, standstills(view, ordering)};
  end_jams(scene, decision);
  go_round_parked(scene, decision);
  for (std::size_t robot = 0; robot < view.robots.size(); ++robot) {
    Grant& grant = decision.grants.emplace_back(ordering.grant(robot));
    // The new course has only that much of the old one.
    if (is_rerouted(view.robots[robot], decision)) grant.hold = view.robots[robot].progress.hold;
  }
  return decision;
}

}  // namespace fleetpact::precedence
