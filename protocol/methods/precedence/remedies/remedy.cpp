#include "protocol/methods/precedence/remedies/remedy.hpp"

#include <algorithm>
#include <deque>

#include "protocol/methods/precedence/orders/rehearsal.hpp"
#include "protocol/methods/precedence/orders/revision.hpp"
#include "protocol/methods/precedence/remedies/manoeuvre.hpp"
#include "protocol/methods/precedence/remedies/right_of_way.hpp"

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

/// The best of the remedies that it is shown.
class Shortlist {
 public:
  Shortlist(const Scene& scene, const Jam& jam) : scene_(scene), jam_(jam) {}

  /// Returns whether they would help.
  bool consider(Reroutes reroutes) {
    const Appraisal appraisal = appraise(scene_, jam_, reroutes);
    if (!appraisal.beats(appraisal_)) return appraisal.helps;
    best_ = std::move(reroutes);
    appraisal_ = appraisal;
    return true;
  }
  /// On lanes, a siding that is out of one robot's way is often in that of the next.
  void consider_pushing(std::size_t robot, const std::vector<std::size_t>& others) {
    const std::vector<std::size_t> convoy =
        scene_.setting.map.lanes ? Manoeuvre(scene_).convoy_of(robot) : std::vector<std::size_t>{};
    if (convoy.empty() || !consider(Manoeuvre(scene_).push_through(robot, others, convoy)))
      consider(Manoeuvre(scene_).push_through(robot, others));
  }
  bool helps() const { return appraisal_.helps; }
  bool helps_all() const { return helps() && appraisal_.stranded == 0; }
  Reroutes best() && {
    lend_right_of_way(scene_, jam_, best_);
    return std::move(best_);
  }

 private:
  const Scene& scene_;
  const Jam& jam_;
  Reroutes best_;
  Appraisal appraisal_;
};

}  // namespace

Reroutes remedy_for(const Scene& scene, const Jam& jam) {
  constexpr std::size_t kMostTried = 4;
  /// In ticks. Until then, those who keep a robot from its right of way may yet join the talks.
  constexpr std::int64_t kInsistence = 30;
  if (is_too_soon(scene.view, jam)) return {};
  Shortlist remedies(scene, jam);
  std::vector<std::size_t> waiting;
  for (std::size_t step = 0; step < jam.size() && waiting.size() < kMostTried; ++step) {
    // In a long cycle, each attempt starts with other robots.
    const std::size_t robot = jam[(static_cast<std::size_t>(scene.view.now.value) + step) % jam.size()];
    if (scene.waits[robot]) waiting.push_back(robot);
  }
  std::ranges::sort(waiting);
  if (const std::optional<std::size_t> first = robot_with_right_of_way(scene, jam)) {
    remedies.consider_pushing(*first, jam);
    for (const std::size_t robot : waiting) {
      if (robot != first) remedies.consider(Manoeuvre(scene).go_round(robot, true));
    }
    const bool may_yet_work = scene.view.now - scene.view.robots[*first].progress.stirred < kInsistence &&
                              !std::ranges::all_of(scene.view.robots, &Traveller::listens);
    if (remedies.helps() || may_yet_work) return std::move(remedies).best();
  }
  if (std::ranges::any_of(waiting,
                          [&](std::size_t robot) { return is_stubborn(scene.view.robots[robot]); })) {
    for (const std::size_t robot : waiting) remedies.consider_pushing(robot, all_that_stand(scene));
    if (remedies.helps()) return std::move(remedies).best();
  }
  for (const std::size_t robot : waiting) {
    remedies.consider(Manoeuvre(scene).go_round(robot, true));
    remedies.consider_pushing(robot, jam);
  }
  for (const std::size_t robot : waiting) {
    if (remedies.helps_all()) break;
    remedies.consider(Manoeuvre(scene).go_round(robot, false));
    remedies.consider(Manoeuvre(scene).let_out(robot));
  }
  for (const std::size_t robot : waiting) {
    if (!scene.setting.map.lanes || remedies.helps()) break;
    const Traveller& inner = scene.view.robots[*scene.waits[robot]];
    for (const Path& way : ways_to_junctions(inner.course().shape, inner.pose(), scene.setting)) {
      const Chart dead_end(Course{inner.course().shape, {{way}}});
      remedies.consider(Manoeuvre(scene).empty_out(robot, dead_end.envelope));
    }
  }
  return std::move(remedies).best();
}

Reroutes short_detour(const Scene& scene, std::size_t robot, std::size_t parked) {
  /// In the robot's widths. For a longer one, it may be better that the parked robot moves.
  constexpr double kLongest = 20;
  Reroutes detour = Manoeuvre(scene).go_round(robot, false);
  const Appraisal appraisal = appraise(scene, {robot, parked}, detour);
  const double width = 2 * scene.view.robots[robot].course().shape.half_width();
  if (!appraisal.helps || appraisal.cost > kLongest * width) return {};
  detour.begin()->second.course.loan.reset();
  return detour;
}

}  // namespace fleetpact::precedence
