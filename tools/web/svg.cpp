#include "tools/web/svg.hpp"

#include <fmt/core.h>

#include <map>

#include "geometry/plane/rectangle.hpp"
#include "tools/output/markup.hpp"
#include "tools/web/scenery.hpp"

namespace fleetpact {
namespace {

constexpr double kLongerSidePixels = 960;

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

Svg::Svg(const Map& map, std::string_view title, const Sketch& sketch) {
  const Scenery scenery = Scenery::of(map);
  const double longer = std::max(scenery.bounds.size().x, scenery.bounds.size().y);
  const Box view = scenery.bounds.grown(longer / 100);
  const double scale = kLongerSidePixels / (1.02 * longer);
  line = std::min(0.08, 1.5 / scale);
  const std::string box = fmt::format("{} {} {} {}", short_number(view.low.x),
                                      short_number(scenery.y_up ? -view.high.y : view.low.y),
                                      short_number(view.size().x), short_number(view.size().y));
  text = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{:.0f}" height="{:.0f}" viewBox="{}">
<title>{}</title>
<g transform="scale(1 {})" fill="none" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round">
<path d="{}" fill="#39414f"/>
<path d="{}" fill="#fbfbf9"/>
<path d="{}" fill="#39414f"/>
)svg",
      scale * view.size().x, scale * view.size().y, box, escape_markup(title), scenery.y_up ? -1 : 1,
      short_number(line), polyline_path(rectangle(view.low, view.high)), scenery.floor, scenery.obstacles);
  std::map<std::string, std::size_t> layers;
  for (const Figure& figure : sketch.figures) {
    const std::size_t layer = layers.try_emplace(figure.layer, layers.size()).first->second;
    text += draw_figure(figure, kRobotColours[layer % kRobotColours.size()], line);
  }
}

}  // namespace fleetpact
