#include "scenarios/maps/draw_site.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace fleetpact {
namespace {

constexpr double kBlock = 4;

void draw_street(LaneMap::Drawing& site, std::vector<LaneMap::Index> crossings, bool backwards,
                 const SiteRecipe& recipe, Dice& dice) {
  constexpr int kCurvePieces = 12;
  constexpr double kBulge = 0.4;
  if (backwards) std::ranges::reverse(crossings);
  const bool two_way = dice.chance(recipe.two_way);
  for (std::size_t at = 1; at < crossings.size(); ++at) {
    const Point from = site.nodes[crossings[at - 1]].at;
    const Point to = site.nodes[crossings[at]].at;
    std::vector<Point> bends;
    for (int piece = dice.chance(recipe.curve) ? 1 : kCurvePieces; piece < kCurvePieces; ++piece) {
      const double share = static_cast<double>(piece) / kCurvePieces;
      const double aside = kBulge * std::pow(std::sin(std::numbers::pi * share), 2);
      bends.push_back(between(from, to, share) + (aside * left_of(unit(to - from))));
    }
    std::optional<double> speed;
    if (dice.chance(recipe.slow)) speed = dice.one_of({0.3, 0.5, 0.8});
    site.join(crossings[at - 1], crossings[at], two_way, speed, bends);
  }
}

/// It ends in the middle of the block beside the crossing.
LaneMap::Index draw_bay(LaneMap::Drawing& site, LaneMap::Index crossing, Dice& dice) {
  using enum LaneMap::Station::Kind;
  const LaneMap::Node corner = site.nodes[crossing];
  const LaneMap::Index bay = site.add_node("bay-" + corner.name, corner.at + Point{kBlock / 2, kBlock / 2});
  site.join(crossing, bay, true);
  site.stations.push_back(
      {fmt::format("s{}", site.stations.size()), bay, dice.one_of({work, work, work, park, park, charge})});
  return bay;
}

}  // namespace

LaneMap::Drawing draw_site(const SiteRecipe& recipe, Dice& dice) {
  const double crossings = recipe.nodes / (1 + recipe.bay);
  const int rows = std::max(3, static_cast<int>(std::sqrt(crossings / 1.5)));
  const int columns = std::max(3, static_cast<int>(std::lround(crossings / rows)));
  LaneMap::Drawing site;
  std::vector<std::vector<LaneMap::Index>> across(rows);
  std::vector<std::vector<LaneMap::Index>> up(columns);
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < columns; ++x) {
      across[y].push_back(site.add_node(fmt::format("x{}y{}", x, y), kBlock * centre_of({x, y})));
      up[x].push_back(across[y].back());
    }
  }
  // The outer streets make a ring, on which each inner one starts and ends.
  for (int y = 0; y < rows; ++y) draw_street(site, across[y], y == rows - 1 || y % 2 == 1, recipe, dice);
  for (int x = 0; x < columns; ++x) draw_street(site, up[x], x != columns - 1 && x % 2 == 0, recipe, dice);
  for (const std::vector<LaneMap::Index>& row : across) {
    for (const LaneMap::Index crossing : row) {
      LaneMap::Zone zone{"zone-" + site.nodes[crossing].name, {crossing}};
      if (dice.chance(recipe.bay)) zone.nodes.push_back(draw_bay(site, crossing, dice));
      // A robot that parks would close the crossing.
      if (zone.nodes.size() > 1 && site.stations.back().kind != LaneMap::Station::Kind::work)
        zone.nodes.pop_back();
      if (dice.chance(recipe.zone)) site.zones.push_back(std::move(zone));
    }
  }
  return site;
}

}  // namespace fleetpact
