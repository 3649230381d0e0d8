#include "tools/web/picture.hpp"

#include <fmt/core.h>

#include <map>
#include <numbers>
#include <ostream>

#include "geometry/plane/rectangle.hpp"
#include "tools/output/markup.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/scenery.hpp"

namespace fleetpact {
namespace {

constexpr double kLongerSidePixels = 960;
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

std::string draw_figure(const Figure& figure, std::string_view colour, double line) {
  std::string path = polyline_path(figure.points);
  if (figure.kind == Figure::Kind::cells) {
    path.clear();
    for (const Point cell : figure.points)
      path += polyline_path(std::array{cell - Point{0.5, 0.5}}) + "h1v1h-1z";
  } else if (figure.kind == Figure::Kind::arrow && figure.points.size() > 1) {
    const Point tip = figure.points.back();
    path += arrow_head_path(tip, 4 * line * unit(figure.points[figure.points.size() - 2] - tip));
  }
  const bool is_area = figure.kind == Figure::Kind::cells || figure.kind == Figure::Kind::polygon;
  return fmt::format(R"(<path d="{}" {}="{}" opacity="{}"><title>{}</title></path>)"
                     "\n",
                     path, is_area ? "fill" : "stroke", is_area ? colour : "#556", is_area ? 0.14 : 0.5,
                     escape_markup(figure.label.empty() ? figure.layer : figure.label));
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
  const Scenery scenery = Scenery::of(scenario_->setting.map);
  const double longer = std::max(scenery.bounds.size().x, scenery.bounds.size().y);
  const Box view = scenery.bounds.grown(longer / 100);
  const double scale = kLongerSidePixels / (1.02 * longer);
  const double line = std::min(0.08, 1.5 / scale);
  const std::string box = fmt::format("{} {} {} {}", short_number(view.low.x),
                                      short_number(scenery.y_up ? -view.high.y : view.low.y),
                                      short_number(view.size().x), short_number(view.size().y));
  out << fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{:.0f}" height="{:.0f}" viewBox="{}">
<title>Tick {} of {}</title>
<g transform="scale(1 {})" fill="none" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round">
<path d="{}" fill="#39414f"/>
<path d="{}" fill="#fbfbf9"/>
<path d="{}" fill="#39414f"/>
)svg",
      scale * view.size().x, scale * view.size().y, box, shown_.value, escape_markup(describe(*scenario_)),
      scenery.y_up ? -1 : 1, short_number(line), polyline_path(rectangle(view.low, view.high)), scenery.floor,
      scenery.obstacles);
  std::map<std::string, std::size_t> layers;
  for (const Figure& figure : guide_->map_sketch().figures) {
    const std::size_t layer = layers.try_emplace(figure.layer, layers.size()).first->second;
    out << draw_figure(figure, kRobotColours[layer % kRobotColours.size()], line);
  }
  out << draw_robots(line) << "</g>\n</svg>\n";
}

}  // namespace fleetpact
