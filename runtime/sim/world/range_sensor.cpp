#include "runtime/sim/world/range_sensor.hpp"

namespace fleetpact {
namespace {

void add_faces(const Silhouette& body, std::size_t owner, std::vector<Face>& faces) {
  if (body.shape.is_disc())
    return faces.push_back({{}, Circle{body.pose.position, body.shape.reach()}, owner});
  const Polygon& outline = body.shape.outline();
  const bool is_clockwise = signed_area(outline) < 0;
  const Point forward = direction_of(body.pose.heading);
  for (std::size_t corner = 0; corner < outline.size(); ++corner) {
    const Segment edge = edge_of(outline, corner);
    const Point from = body.pose.position + turned(edge.from, forward);
    const Point to = body.pose.position + turned(edge.to, forward);
    faces.push_back({is_clockwise ? Segment{from, to} : Segment{to, from}, std::nullopt, owner});
  }
}

}  // namespace

void scan_surroundings(const Silhouette& own, double range, const FloorPlan& floor,
                       std::span<const Silhouette> others, std::vector<Echo>& scan) {
  const std::size_t walls = others.size();
  std::vector<Face> faces;
  for (const Segment& wall : floor.walls_near(Box::around(own.pose.position, own.shape.reach() + range))) {
    faces.push_back({wall, std::nullopt, walls});
  }
  for (std::size_t other = 0; other < others.size(); ++other) add_faces(others[other], other, faces);

  using enum Echo::Kind;
  for (std::size_t piece = 0; piece < own.shape.pieces() && !faces.empty(); ++piece) {
    const Vista vista = look_from(own.shape.piece(piece, own.pose), range, faces);
    for (const Face& face : vista.faces) {
      if (face.owner == walls) {
        scan.push_back({.kind = obstacle, .ends = face.ends, .seen_by = piece});
      } else {
        const Silhouette& other = others[face.owner];
        scan.push_back({robot, face.ends, face.arc, other.robot, other.velocity, piece});
      }
    }
    for (const Segment& edge : vista.shadow_edges)
      scan.push_back({.kind = shadow, .ends = edge, .seen_by = piece});
  }
}

}  // namespace fleetpact
