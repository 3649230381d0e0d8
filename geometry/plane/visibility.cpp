#include "geometry/plane/visibility.hpp"

#include <algorithm>
#include <utility>

namespace fleetpact {
namespace {

/// Anything shorter is a crack that rounding has left between two shadows.
constexpr double kSliver = 1e-6;

/// From 0 to 1 along a segment.
struct Portion {
  double low = 0;
  double high = 1;

  /// Keeps the part on which a linear function, given at 0 and at 1, is not negative.
  bool clip(double at_0, double at_1) {
    if (at_0 < 0 && at_1 < 0) return false;
    if (at_0 < 0) low = std::max(low, at_0 / (at_0 - at_1));
    if (at_1 < 0) high = std::min(high, at_0 / (at_0 - at_1));
    return low < high;
  }
};

/// A face that is turned to the eye. An arc hides the same as its chord, and is hidden where that is.
struct Screen {
  const Face* face = nullptr;
  Segment chord;  ///< Anticlockwise round the eye.
  double distance = 0;
};

class Viewer {
 public:
  Viewer(const Convex& body, double range) : body_(body), eye_(body.middle()), range_(range) {}

  /// The part of a face that is turned this way and in range.
  std::optional<Screen> screen_of(const Face& face) const {
    Screen screen{&face, face.arc ? tangent_chord(*face.arc) : face.ends};
    const Segment chord = screen.chord;
    if (cross(chord.from - eye_, chord.to - eye_) <= 0) return std::nullopt;
    const double nearest = nearest_share(screen);
    screen.distance = distance_to(point_on(screen, nearest));
    if (screen.distance > range_) return std::nullopt;
    screen.chord = {last_in_range(screen, nearest, 0), last_in_range(screen, nearest, 1)};
    return screen;
  }

  void add_visible_parts(const Screen& screen, std::span<const Screen> all, std::vector<Face>& seen) {
    const double sliver = kSliver / distance(screen.chord.from, screen.chord.to);
    lit_.assign(1, {});
    for (const Screen& other : all) {
      if (&other == &screen) continue;
      if (const std::optional<Portion> dark = shadow_on(screen.chord, other.chord)) darken(*dark, sliver);
      if (lit_.empty()) return;
    }
    for (const Portion part : lit_) {
      seen.push_back(*screen.face);
      seen.back().ends = {point_on(screen, part.low), point_on(screen, part.high)};
    }
  }

  std::vector<Segment> shadow_edges(std::span<const Face> seen) const {
    std::vector<Segment> edges;
    for (const Face& face : seen) {
      for (const auto& [own, next] :
           {std::pair{&Segment::from, &Segment::to}, {&Segment::to, &Segment::from}}) {
        const Point end = face.ends.*own;
        const auto goes_on = [end, next = next](const Face& other) {
          const Point crack = other.ends.*next - end;
          return dot(crack, crack) < kSliver * kSliver;
        };
        if (distance_to(end) > range_ || std::ranges::any_of(seen, goes_on)) continue;
        edges.push_back({end, end + (range_ * unit(end - eye_))});
      }
    }
    return edges;
  }

 private:
  double distance_to(Point p) const { return gap(body_, Convex(p)); }

  Segment tangent_chord(const Circle& circle) const {
    const Point to_eye = eye_ - circle.centre;
    const double share = circle.radius * circle.radius / dot(to_eye, to_eye);
    if (share >= 1) return {};
    const Point middle = circle.centre + (share * to_eye);
    const Point half = std::sqrt(share * (1 - share)) * left_of(to_eye);
    return {middle + half, middle - half};
  }

  /// Where the line of sight through a place on the chord meets the face.
  Point point_on(const Screen& screen, double share) const {
    const Point on_chord = between(screen.chord.from, screen.chord.to, share);
    if (!screen.face->arc) return on_chord;
    const auto& [centre, radius] = *screen.face->arc;
    const Point ray = unit(on_chord - eye_);
    const double aside = cross(ray, centre - eye_);
    const double depth = std::sqrt(std::max(0.0, (radius * radius) - (aside * aside)));
    return eye_ + ((dot(ray, centre - eye_) - depth) * ray);
  }

  double nearest_share(const Screen& screen) const {
    const Segment& chord = screen.chord;
    if (const std::optional<Circle>& arc = screen.face->arc) {
      const Point ray = arc->centre - (arc->radius * separation(body_, Convex(arc->centre)).normal) - eye_;
      return std::clamp(cross(chord.from - eye_, ray) / cross(ray, chord.to - chord.from), 0.0, 1.0);
    }
    std::pair best = std::min(std::pair(distance_to(chord.from), 0.0), std::pair(distance_to(chord.to), 1.0));
    for (const Point corner : body_.corners()) {
      best = std::min(best, {distance(corner, chord) - body_.radius(), chord.share_nearest(corner)});
    }
    return best.second;
  }

  /// The place on the chord, between two, at which the face has just left the range.
  Point last_in_range(const Screen& screen, double inside, double outside) const {
    const Segment& chord = screen.chord;
    if (distance_to(point_on(screen, outside)) > range_) {
      constexpr double kPrecision = 1e-4;
      const double finest = kPrecision / distance(chord.from, chord.to);
      while (std::abs(outside - inside) > finest) {
        const double middle = (inside + outside) / 2;
        (distance_to(point_on(screen, middle)) > range_ ? outside : inside) = middle;
      }
    }
    return between(chord.from, chord.to, outside);
  }

  std::optional<Portion> shadow_on(const Segment& target, const Segment& blind) const {
    const Segment sight{target.from - eye_, target.to - eye_};
    const Point right = blind.from - eye_;
    const Point left = blind.to - eye_;
    Portion dark;
    if (!dark.clip(cross(right, sight.from), cross(right, sight.to)) ||
        !dark.clip(cross(sight.from, left), cross(sight.to, left))) {
      return std::nullopt;
    }
    // Of two faces in one place, as overlapping obstacles have, neither hides the other.
    constexpr double kThickness = 1e-8;
    const Point behind = -unit(left_of(blind.to - blind.from));
    const auto depth = [&](Point p) { return dot(behind, p - blind.from) - kThickness; };
    return dark.clip(depth(target.from), depth(target.to)) ? std::optional(dark) : std::nullopt;
  }

  void darken(Portion dark, double sliver) {
    for (std::size_t at = lit_.size(); at-- > 0;) {
      const Portion part = lit_[at];
      if (dark.high <= part.low || part.high <= dark.low) continue;
      lit_[at].high = dark.low;
      lit_.push_back({dark.high, part.high});
    }
    std::erase_if(lit_, [sliver](Portion part) { return part.high - part.low < sliver; });
  }

  const Convex& body_;
  Point eye_;
  double range_;
  std::vector<Portion> lit_;
};

}  // namespace

Vista look_from(const Convex& body, double range, std::span<const Face> faces) {
  Viewer viewer(body, range);
  std::vector<Screen> screens;
  for (const Face& face : faces) {
    if (const std::optional<Screen> screen = viewer.screen_of(face)) screens.push_back(*screen);
  }
  // Near faces hide the most, so a hidden one is soon found out.
  std::ranges::sort(screens, {},
                    [](const Screen& screen) { return std::pair(screen.distance, screen.face); });
  Vista vista;
  for (const Screen& screen : screens) viewer.add_visible_parts(screen, screens, vista.faces);
  vista.shadow_edges = viewer.shadow_edges(vista.faces);
  return vista;
}

}  // namespace fleetpact
