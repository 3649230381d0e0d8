#include "protocol/methods/precedence/remedies/remedy.hpp"

#include <algorithm>
#include <deque>

#include "protocol/methods/precedence/orders/rehearsal.hpp"
#include "protocol/methods/precedence/orders/revision.hpp"
#include "protocol/methods/precedence/remedies/manoeuvre.hpp"

namespace fleetpact::precedence {
namespace {

/// What some reroutes would do for the robots of a jam and for those that they move.
struct Appraisal {
  bool helps = false;  ///< A robot that was held up arrives.
  std::size_t stranded = 0;
  double cost = 0;  ///< Metres more to drive.

  bool beats(const Appraisal& other) const {
    return helps && (!other.helps || std::pair(stranded, cost) < std::pair(other.stranded, other.cost));
  }
};

/// For a view that has no crossings yet.
Rehearsal rehearse(View view, const Setting& setting) {
  std::deque<CriticalSection> sections;
  for (std::size_t b = 0; b < view.robots.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      for (CriticalSection& section :
           sections_between(view.robots[a].envelope(), view.robots[b].envelope(), setting)) {
        view.crossings.push_back({{a, b}, &sections.emplace_back(std::move(section))});
      }
    }
  }
  Ordering ordering(view);
  avert_deadlocks(ordering);
  return Rehearsal(ordering);
}

Appraisal appraise(const Scene& scene, const Jam& jam, const Reroutes& reroutes) {
  const View& view = scene.view;
  /// A robot that has arrived is disturbed only to save this many of its own widths.
  constexpr double kDisturbance = 20;
  Appraisal appraisal;
  if (reroutes.empty()) return appraisal;
  View after{view.now, {}, {}};
  std::deque<Chart> charts;
  std::vector<bool> was_held_up;
  for (std::size_t index = 0; index < view.robots.size(); ++index) {
    const Traveller& robot = view.robots[index];
    const bool in_jam = std::ranges::count(jam, index) > 0;
    if (const auto reroute = reroutes.find(robot.id); reroute != reroutes.end()) {
      const Chart& chart = charts.emplace_back(reroute->second.course);
      Progress progress = robot.progress;
      progress.at = 0;
      progress.hold = chart.course.moves.front().path.length();
      after.robots.emplace_back(robot.id, progress, chart);
      appraisal.cost += chart.path().length() - (robot.chart->path().length() - robot.progress.at);
      if (robot.parked() && progress.duty == Duty::stays) {
        appraisal.cost += kDisturbance * 2 * chart.course.shape.half_width();
      }
    } else if (in_jam) {
      after.robots.push_back(robot);
    } else {
      continue;
    }
    was_held_up.push_back(in_jam && !robot.finished());
  }
  const Rehearsal rehearsal = rehearse(std::move(after), scene.setting);
  appraisal.stranded = rehearsal.stopped();
  for (std::size_t robot = 0; robot < was_held_up.size(); ++robot) {
    appraisal.helps = appraisal.helps || (was_held_up[robot] && !rehearsal.stopped_by[robot]);
  }
  return appraisal;
}

/// Whether remedies keep failing, as they do where robots outside the jam close it again.
bool is_stubborn(const Traveller& robot) {
  constexpr int kInPlace = 3;
  constexpr int kAnywhere = 12;
  return robot.course().reroutes >= (robot.progress.at == 0 ? kInPlace : kAnywhere);
}

std::vector<std::size_t> all_that_stand(const Scene& scene) {
  std::vector<std::size_t> robots;
  for (std::size_t robot = 0; robot < scene.waits.size(); ++robot) {
    if (scene.stands(robot)) robots.push_back(robot);
  }
  return robots;
}

}  // namespace

Reroutes remedy_for(const Scene& scene, const Jam& jam) {
  constexpr std::size_t kMostTried = 4;
  Reroutes best;
  Appraisal best_appraisal;
  const auto consider = [&](Reroutes reroutes) {
    const Appraisal appraisal = appraise(scene, jam, reroutes);
    if (!appraisal.beats(best_appraisal)) return;
    best = std::move(reroutes);
    best_appraisal = appraisal;
  };
  std::vector<std::size_t> waiting;
  for (std::size_t step = 0; step < jam.size() && waiting.size() < kMostTried; ++step) {
    // In a long cycle, each attempt starts with other robots.
    const std::size_t robot = jam[(static_cast<std::size_t>(scene.view.now.value) + step) % jam.size()];
    if (scene.waits[robot]) waiting.push_back(robot);
  }
  std::ranges::sort(waiting);
  if (std::ranges::any_of(waiting,
                          [&](std::size_t robot) { return is_stubborn(scene.view.robots[robot]); })) {
    for (const std::size_t robot : waiting)
      consider(Manoeuvre(scene).push_through(robot, all_that_stand(scene)));
    if (best_appraisal.helps) return best;
  }
  for (const std::size_t robot : waiting) {
    consider(Manoeuvre(scene).go_round(robot, true));
    consider(Manoeuvre(scene).push_through(robot, jam));
  }
  for (const std::size_t robot : waiting) {
    if (best_appraisal.helps && best_appraisal.stranded == 0) break;
    consider(Manoeuvre(scene).go_round(robot, false));
    consider(Manoeuvre(scene).let_out(robot));
  }
  return best;
}

Reroutes short_detour(const Scene& scene, std::size_t robot, std::size_t parked) {
  /// In the robot's widths. For a longer one, it may be better that the parked robot moves.
  constexpr double kLongest = 20;
  Reroutes detour = Manoeuvre(scene).go_round(robot, false);
  const Appraisal appraisal = appraise(scene, {robot, parked}, detour);
  const double width = 2 * scene.view.robots[robot].course().shape.half_width();
  return appraisal.helps && appraisal.cost <= kLongest * width ? detour : Reroutes{};
}

}  // namespace fleetpact::precedence
