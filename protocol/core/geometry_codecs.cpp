#include <algorithm>
#include <cmath>

#include "protocol/core/path_codec.hpp"
#include "protocol/core/shape_codec.hpp"

namespace fleetpact::wire {
namespace {

bool is_finite(Point p) { return std::isfinite(p.x) && std::isfinite(p.y); }

double read_length(Reader& in) {
  const double length = in.real();
  if (!std::isfinite(length) || length < 0) throw Malformed("a length is negative or not finite");
  return length;
}

}  // namespace

void Codec<Shape>::write(Writer& out, const Shape& shape) {
  out.array(2);
  out.real(shape.reach());
  Codec<Polygon>::write(out, shape.outline());
}

void Codec<Shape>::read(Reader& in, Shape& shape) {
  in.array_of(2);
  shape = Shape::disc(read_length(in));
  Polygon outline;
  Codec<Polygon>::read(in, outline);
  if (outline.empty()) return;
  if (outline.size() < 3 || outline.size() > Shape::kMaxCorners || !std::ranges::all_of(outline, is_finite) ||
      self_crossing(outline)) {
    throw Malformed("a footprint is no simple polygon");
  }
  shape = Shape::polygon(std::move(outline));
}

void Codec<Path>::write(Writer& out, const Path& path) {
  out.array(2);
  out.real(path.swing());
  Codec<std::vector<Pose>>::write(out, path.poses());
}

void Codec<Path>::read(Reader& in, Path& path) {
  in.array_of(2);
  const double swing = read_length(in);
  std::vector<Pose> poses;
  Codec<std::vector<Pose>>::read(in, poses);
  const auto is_pose = [](const Pose& pose) {
    return is_finite(pose.position) && std::isfinite(pose.heading);
  };
  if (poses.empty() || !std::ranges::all_of(poses, is_pose)) throw Malformed("a path needs finite poses");
  path = Path(poses, swing);
}

}  // namespace fleetpact::wire
