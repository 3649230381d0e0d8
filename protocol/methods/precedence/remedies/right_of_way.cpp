#include "protocol/methods/precedence/remedies/right_of_way.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace fleetpact::precedence {
namespace {

/// So many new courses to one goal are a sign that the usual rules do not help.
constexpr int kOften = 3;
constexpr std::int64_t kLongTicks = 20;

Claim claim_of(const Traveller& robot) {
  const bool has_no_goal = robot.parked() || robot.progress.duty == Duty::free;
  const Claim own{has_no_goal ? Tick{std::numeric_limits<std::int64_t>::max()} : robot.course().set_out,
                  robot.id};
  return is_giving_way(robot) ? std::min(own, robot.course().loan->claim) : own;
}

/// Where a new course has left the ways of the others in the jam, or else where it waits for them.
double end_of_giving_way(const Scene& scene, const Jam& jam, RobotId robot, const Course& course) {
  const Path path = path_of(course);
  if (course.moves.size() > 2) return path.length() - course.moves.back().path.length();
  const auto is_in_a_way = [&](double s) {
    return std::ranges::any_of(jam, [&](std::size_t other) {
      const Traveller& traveller = scene.view.robots[other];
      return traveller.id != robot && traveller.envelope().meets(course.shape.at(path.pose_at(s)), 0);
    });
  };
  constexpr double kMostSteps = 1000;
  const double step = std::max(course.shape.reach(), path.length() / kMostSteps);
  double s = course.moves.front().path.length() + step;
  while (s < path.length() && is_in_a_way(s)) s += step;
  return s;
}

}  // namespace

bool is_giving_way(const Traveller& robot) {
  return robot.course().loan && robot.progress.at < robot.course().loan->until;
}

std::optional<std::size_t> robot_with_right_of_way(const Scene& scene, const Jam& jam) {
  const std::vector<Traveller>& robots = scene.view.robots;
  const auto needs_a_rule = [&](std::size_t robot) {
    return is_giving_way(robots[robot]) || robots[robot].course().reroutes >= kOften;
  };
  if (!scene.setting.map.lanes || std::ranges::none_of(jam, needs_a_rule)) return std::nullopt;
  // Of two that have one claim, the one that borrowed it later has to get clear first.
  return std::ranges::min(jam, {}, [&](std::size_t index) {
    const Traveller& robot = robots[index];
    const std::int64_t lent = is_giving_way(robot) ? robot.course().loan->made.value : -1;
    return std::tuple(!scene.waits[index], claim_of(robot), -lent);
  });
}

Jam lasting_jam_by_claim(const View& view, Jam jam) {
  const auto is_worn = [&](std::size_t index) {
    const Traveller& robot = view.robots[index];
    return robot.course().reroutes >= kOften || view.now - robot.progress.stirred > kLongTicks;
  };
  if (std::ranges::none_of(jam, is_worn)) return {};
  std::ranges::stable_sort(jam, {}, [&](std::size_t robot) { return claim_of(view.robots[robot]); });
  return jam;
}

bool is_too_soon(const View& view, const Jam& jam) {
  return std::ranges::any_of(jam, [&](std::size_t index) {
    const Course& course = view.robots[index].course();
    return course.reroutes >= 2 * kOften && course.loan && view.now - course.loan->made < kLongTicks;
  });
}

void lend_right_of_way(const Scene& scene, const Jam& jam, Reroutes& reroutes) {
  if (!scene.setting.map.lanes) return;
  const std::vector<Traveller>& robots = scene.view.robots;
  const Claim best =
      claim_of(robots[std::ranges::min(jam, {}, [&](std::size_t robot) { return claim_of(robots[robot]); })]);
  for (auto& [id, reroute] : reroutes) {
    const Traveller& robot = *std::ranges::lower_bound(robots, id, {}, &Traveller::id);
    Course& course = reroute.course;
    if (robot.parked()) course.set_out = scene.view.now;
    if (course.reroutes > robot.course().reroutes) {
      course.loan = {best, scene.view.now, end_of_giving_way(scene, jam, id, course)};
    } else if (course.loan) {
      course.loan->until -= reroute.from;
    }
  }
}

}  // namespace fleetpact::precedence
