#include "tools/cli/partition_report.hpp"

#include <fmt/core.h>

#include <map>

#include "scenarios/document/json.hpp"
#include "scenarios/write_scenario.hpp"
#include "tools/output/wording.hpp"
#include "tools/web/scenery.hpp"

namespace fleetpact {
namespace {

using partition::RegionKind;

/// In the order of RegionKind.
constexpr std::array kColours{"#fbfbf9", "#c9d3f5", "#d5b8ee", "#f7cf9c", "#a5dbb5", "#9aa0ab"};

Node millimetre_points(Polygon points) {
  for (Point& p : points) p = Point{std::round(1000 * p.x) + 0.0, std::round(1000 * p.y) + 0.0} / 1000;
  return points_node(points);
}

Node millimetre_point(Point p) { return millimetre_points({p}).children.front(); }

std::string arrow_path(const partition::Arrow& arrow) {
  const auto head = [](Point tail, Point tip) { return arrow_head_path(tip, 0.35 * (tail - tip)); };
  const auto [from, to] = arrow.shaft;
  return polyline_path(std::array{from, to}) + head(from, to) + (arrow.reversible ? head(to, from) : "");
}

std::string legend(double top) {
  constexpr int kColumn = 160;
  std::string svg;
  for (std::size_t kind = 0; kind < kColours.size(); ++kind) {
    svg += fmt::format(
        R"(<rect x="{}" y="{:.0f}" width="16" height="16" fill="{}" stroke="#39414f"/><text x="{}" y="{:.0f}">{}</text>)"
        "\n",
        10 + (kColumn * kind), top, kColours.at(kind), 32 + (kColumn * kind), top + 13,
        name_of(static_cast<RegionKind>(kind)));
  }
  return svg;
}

}  // namespace

PartitionReport::PartitionReport(const partition::Ground& ground)
    : ground_(ground),
      regions_(outlines_of(ground.graph)),
      arrows_(arrows_of(ground.graph)),
      caps_(ground.caps) {
  std::ranges::sort(caps_, std::greater{}, &partition::DensityCap::packing);
}

std::string PartitionReport::words() const {
  std::map<RegionKind, std::pair<std::size_t, double>> kinds;
  for (const auto& [kind, patch] : regions_) {
    ++kinds[kind].first;
    kinds[kind].second += patch.area();
  }
  std::string text = fmt::format("The density cap is {} of radius {:.3g} m, where a full packing holds {}.\n",
                                 counted(caps_.front().robots, "robot"), ground_.partition.radius(),
                                 with_commas(caps_.front().packing));
  for (const auto& [kind, sum] : kinds)
    text +=
        fmt::format("  {:<16} {:>10.1f} m2 in {}\n", name_of(kind), sum.second, counted(sum.first, "region"));
  if (caps_.size() == 1) return text;
  return text + fmt::format(
                    "No robot can get from there to {}, such as that at ({:.2f}, {:.2f}); --json lists their "
                    "caps.\n",
                    counted(caps_.size() - 1, "smaller part"), caps_[1].place.x, caps_[1].place.y);
}

std::string PartitionReport::json() const {
  Node top = Node::table();
  top.add("version", Node::of_whole(kPartitionVersion));
  top.add("radius", Node::of_number(ground_.partition.radius()));
  Node& parts = top.add("parts", Node::list());
  for (const partition::DensityCap& cap : caps_) {
    Node& part = parts.children.emplace_back(Node::table());
    part.add("cap", Node::of_whole(cap.robots));
    part.add("packing", Node::of_whole(cap.packing));
    part.add("place", millimetre_point(cap.place));
  }
  Node& regions = top.add("regions", Node::list());
  for (const auto& [kind, patch] : regions_) {
    Node& region = regions.children.emplace_back(Node::table());
    region.add("kind", Node::of_text(std::string(name_of(kind))));
    region.add("outline", millimetre_points(patch.outline));
    Node& holes = region.add("holes", Node::list());
    for (const Polygon& hole : patch.holes) holes.children.push_back(millimetre_points(hole));
  }
  Node& arrows = top.add("arrows", Node::list());
  for (const auto& [shaft, reversible] : arrows_) {
    Node& arrow = arrows.children.emplace_back(Node::table());
    arrow.add("from", millimetre_point(shaft.from));
    arrow.add("to", millimetre_point(shaft.to));
    arrow.add("reversible", Node::of_truth(reversible));
  }
  return to_json(top);
}

std::string PartitionReport::svg(const Map& map) const {
  constexpr double kWidth = 960;
  constexpr double kLegendHeight = 36;
  const Box bounds = ground_.partition.floor().bounds();
  const Box view = bounds.grown(std::max(bounds.size().x, bounds.size().y) / 100);
  const double scale = kWidth / std::max(view.size().x, view.size().y);
  const double height = scale * view.size().y;
  const bool y_up = !map.grid;
  std::string svg = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1:.0f}" font-family="sans-serif" font-size="14">
<title>The partition for a radius of {2:.3g} m, with a density cap of {3}</title>
<rect width="{0}" height="{1:.0f}" fill="#fff"/><rect width="{4:.1f}" height="{5:.1f}" fill="#39414f"/>
<g transform="scale({6:.6g} {7:.6g}) translate({8} {9})" stroke-linecap="round" stroke-linejoin="round">
)svg",
      kWidth, height + kLegendHeight, ground_.partition.radius(), counted(caps_.front().robots, "robot"),
      scale * view.size().x, height, scale, y_up ? -scale : scale, short_number(-view.low.x),
      short_number(y_up ? -view.high.y : -view.low.y));
  for (const auto& [kind, patch] : regions_) {
    std::string path = polyline_path(patch.outline) + 'Z';
    for (const Polygon& hole : patch.holes) path += polyline_path(hole) + 'Z';
    svg += fmt::format("<path d=\"{}\" fill=\"{}\"><title>{}</title></path>\n", path,
                       kColours.at(static_cast<std::size_t>(kind)), name_of(kind));
  }
  std::string arrows;
  for (const partition::Arrow& arrow : arrows_) arrows += arrow_path(arrow);
  svg += fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#27304a\" stroke-width=\"{:.3g}\"/>\n</g>\n",
                     arrows, ground_.partition.radius() / 8);
  return svg + legend(height + 10) + "</svg>\n";
}

}  // namespace fleetpact
