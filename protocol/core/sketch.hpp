// How a method shows its own ideas in a replay. A sketch is only looked at: it never changes a run.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "geometry/pose.hpp"
#include "protocol/core/ids.hpp"

namespace fleetpact {

/// One thing to draw, in the coordinates of the poses.
struct Figure {
  enum class Kind : std::uint8_t {
    line,     ///< An open polyline through `points`: a plan, a front.
    arrow,    ///< The same, with a head at its end: a flow, a push.
    polygon,  ///< A shaded polygon: an envelope, a region.
    cells,    ///< The unit square round each of `points`: a window.
    links,    ///< An arrow from the robot that sketches to each of `robots`: a precedence, a group.
  };

  Kind kind = Kind::line;
  std::string layer;  ///< A plural such as "coupling groups". The viewer has a switch for each layer.
  std::vector<Point> points{};
  std::vector<RobotId> robots{};
  std::string label{};  ///< Shown while its robot is selected, and always for a method's own sketch.

  friend bool operator==(const Figure&, const Figure&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.kind, self.layer, self.points, self.robots, self.label);
  }
};

/// A record keeps a sketch only when it differs from the one before, so leave out what ticks on by itself.
struct Sketch {
  std::string waiting_for;          ///< Completes "It waits for ...". Empty if nothing holds the robot up.
  std::vector<RobotId> waiting_on;  ///< The robots that `waiting_for` is about; the viewer adds their names.
  std::vector<Figure> figures;

  void draw(Figure::Kind kind, std::string layer, std::vector<Point> points, std::string label = {}) {
    if (!points.empty()) figures.push_back({kind, std::move(layer), std::move(points), {}, std::move(label)});
  }
  void link(std::string layer, std::vector<RobotId> robots, std::string label = {}) {
    if (robots.empty()) return;
    figures.push_back({Figure::Kind::links, std::move(layer), {}, std::move(robots), std::move(label)});
  }

  friend bool operator==(const Sketch&, const Sketch&) = default;
  static auto fields(auto& self, auto&& visit) {
    return visit(self.waiting_for, self.waiting_on, self.figures);
  }
};

}  // namespace fleetpact
