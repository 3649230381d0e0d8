#include "tools/web/site_picture.hpp"

#include <fmt/core.h>

#include <map>

#include "tools/output/markup.hpp"
#include "tools/web/lane_figures.hpp"
#include "tools/web/scenery.hpp"
#include "tools/web/svg.hpp"

namespace fleetpact {

std::string site_picture(const Map& map, std::string_view title) {
  const LaneMap& lanes = *map.lanes;
  Sketch sketch;
  sketch_lanes(lanes, sketch);
  Svg svg(map, title, sketch);
  const auto dot_at = [&](const LaneMap::Node& node, double lines, std::string_view colour) {
    svg.text +=
        fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"><title>{} at [{}, {}]</title></circle>)"
                    "\n",
                    short_number(node.at.x), short_number(node.at.y), short_number(lines * svg.line), colour,
                    escape_markup(node.name), short_number(node.at.x), short_number(node.at.y));
  };
  for (const LaneMap::Node& node : lanes.nodes()) dot_at(node, 2, "#556");
  std::map<LaneMap::Index, int> labels;
  for (const LaneMap::Station& station : lanes.stations()) {
    const LaneMap::Node& node = lanes.nodes()[station.node];
    const std::string_view colour = kRobotColours.at(static_cast<std::size_t>(station.kind));
    dot_at(node, 3.5, colour);
    // Browsers set small letters badly, so they are large and scaled down.
    svg.text += fmt::format(
        R"svg(<text transform="translate({} {}) scale({:.3g} -{:.3g})" y="{}" font-family="sans-serif" font-size="16" text-anchor="middle" fill="{}">{}</text>)svg"
        "\n",
        short_number(node.at.x), short_number(node.at.y), svg.line / 2, svg.line / 2,
        -12 - (18 * labels[station.node]++), colour, escape_markup(station.name));
  }
  return svg.finished();
}

}  // namespace fleetpact
