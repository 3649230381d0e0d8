#include "tools/web/picture.hpp"

#include <fmt/core.h>

#include <numbers>
#include <ostream>

#include "tools/output/markup.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/scenery.hpp"
#include "tools/web/svg.hpp"

namespace fleetpact {
namespace {

/// In cells or metres.
constexpr double kShortTrail = 6;

/// A point that carries a straight stretch on replaces the one before it.
void extend(std::vector<Point>& trail, Point next) {
  if (!trail.empty() && trail.back() == next) return;
  if (trail.size() > 1) {
    const Point before = trail.back() - trail[trail.size() - 2];
    const Point after = next - trail.back();
    if (std::abs(cross(before, after)) < 1e-9 && dot(before, after) > 0) trail.pop_back();
  }
  trail.push_back(next);
}

std::vector<Point> last_stretch(const std::vector<Point>& trail, double length) {
  std::vector<Point> stretch{trail.back()};
  for (auto point = trail.rbegin() + 1; point != trail.rend() && length > 0; ++point) {
    const double step = distance(stretch.back(), *point);
    stretch.push_back(between(stretch.back(), *point, std::min(1.0, length / step)));
    length -= step;
  }
  return stretch;
}

}  // namespace

void Picture::begin(const Scenario& scenario) {
  scenario_ = &scenario;
  guide_.emplace(scenario, methods_);
  for (const Mission& robot : scenario.robots) {
    poses_.push_back(robot.start);
    trails_.push_back({robot.start.position});
  }
}

void Picture::observe(const Frame& frame) {
  if (wanted_ && frame.tick > *wanted_) return;
  guide_->follow(frame);
  shown_ = frame.tick;
  poses_ = frame.poses;
  for (std::size_t robot = 0; robot < poses_.size(); ++robot) extend(trails_[robot], poses_[robot].position);
}

std::string Picture::draw_robots(double line) const {
  std::string trails;
  std::string bodies;
  for (std::size_t at = 0; at < poses_.size(); ++at) {
    const Mission& robot = scenario_->robots[at];
    const std::string_view colour = kRobotColours[at % kRobotColours.size()];
    trails += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{}" opacity=".45"/>)",
                          polyline_path(wanted_ ? last_stretch(trails_[at], kShortTrail) : trails_[at]),
                          colour, short_number(2 * line));
    if (const std::optional<Point> goal = guide_->place_of_goal(at)) {
      trails += fmt::format(R"(<path d="{0}m-{1} 0l{1} {1} {1}-{1}-{1}-{1}z" stroke="{2}"/>)",
                            polyline_path(std::array{*goal}), short_number(3.5 * line), colour);
    }
    const Pose& pose = poses_[at];
    bodies += fmt::format(
        R"svg(<path d="{}" transform="translate({} {}) rotate({})" fill="{}"><title>{}</title></path>)svg"
        "\n",
        outline_of(robot.body, scenario_->setting.map), short_number(pose.position.x),
        short_number(pose.position.y), short_number(pose.heading * 180 / std::numbers::pi), colour,
        escape_markup(robot.name));
  }
  return trails + '\n' + bodies;
}

void Picture::write(std::ostream& out) const {
  if (wanted_ && *wanted_ != shown_)
    throw BadInput(fmt::format("--tick {}: the record ends at tick {}", wanted_->value, shown_.value));
  Svg svg(scenario_->setting.map, fmt::format("Tick {} of {}", shown_.value, describe(*scenario_)),
          guide_->map_sketch());
  svg.text += draw_robots(svg.line);
  out << svg.finished();
}

}  // namespace fleetpact
