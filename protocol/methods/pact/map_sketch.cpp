#include "protocol/methods/pact/map_sketch.hpp"

#include "geometry/partition/regions.hpp"

namespace fleetpact::pact {
namespace {

Polygon closed(Polygon ring) {
  ring.push_back(ring.front());
  return ring;
}

}  // namespace

void sketch_regions(const partition::FlowGraph& graph, Sketch& sketch) {
  using partition::RegionKind;
  for (const auto& [kind, patch] : partition::outlines_of(graph)) {
    // A flow region is all that lies between the walls and the edge of open space.
    if (kind == RegionKind::flow || kind == RegionKind::margin) continue;
    const std::string layer = std::string(name_of(kind)) + " regions";
    Polygon outline = closed(patch.outline);
    for (const Polygon& hole : patch.holes) {
      if (kind == RegionKind::open) {
        sketch.draw(Figure::Kind::line, layer, closed(hole));
      } else {
        // A figure has one ring, so it goes out to a hole and back along the same line.
        outline.insert(outline.end(), hole.begin(), hole.end());
        outline.insert(outline.end(), {hole.front(), patch.outline.front()});
      }
    }
    sketch.draw(kind == RegionKind::open ? Figure::Kind::line : Figure::Kind::polygon, layer,
                std::move(outline));
  }
  for (const auto& [shaft, reversible] : partition::arrows_of(graph)) {
    sketch.draw(Figure::Kind::arrow, "flows", {shaft.from, shaft.to});
    if (reversible) sketch.draw(Figure::Kind::arrow, "flows", {shaft.to, shaft.from});
  }
}

}  // namespace fleetpact::pact
