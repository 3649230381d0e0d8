#include "protocol/motion/lattice/grid_mind.hpp"

#include <algorithm>
#include <unordered_set>

#include "geometry/plane/rectangle.hpp"
#include "protocol/core/neighbours.hpp"
#include "protocol/core/sketch.hpp"

namespace fleetpact::lattice {
namespace {

std::unordered_set<Cell> cells_in_range(const Grid& grid, Cell here, int range) {
  std::unordered_set<Cell> seen{here};
  std::vector<Cell> ring{here};
  for (int steps = 0; steps < range; ++steps) {
    for (const Cell cell : std::exchange(ring, {})) {
      for (const Cell next : grid.neighbours(cell)) {
        if (seen.insert(next).second) ring.push_back(next);
      }
    }
  }
  return seen;
}

void forget_stand_ins(std::vector<RobotId>& robots, const Layout& layout) {
  std::erase_if(robots, [&](RobotId id) { return id != kArbiter && index_of(id) >= layout.robots; });
}

}  // namespace

void GridMind::open(Tick tick, Effects& effects) {
  is_arbiter_ = true;
  if (!layout_.begins_step(tick)) return;
  view_.tick = layout_.step_at(tick);
  mind_.sense(view_, effects);
  translate(effects);
}

void GridMind::open(const Senses& senses, Cell here, bool can_move, Effects& effects) {
  view_.tick = layout_.step_at(senses.tick);
  view_.pose = {centre_of(here), senses.pose.heading};
  view_.can_move = can_move;
  view_.goals_reached = senses.goals_reached;
  show_bodies(senses, here);
  mind_.sense(view_, effects);
  translate(effects);
}

void GridMind::show_bodies(const Senses& senses, Cell here) {
  view_.bodies.clear();
  if (senses.bodies.empty()) return;
  const Grid& grid = *layout_.lattice.grid();
  std::unordered_set<Cell> vacant = cells_in_range(grid, here, layout_.range);
  vacant.erase(here);
  for (const SensedBody& body : senses.bodies) {
    const std::optional<Cell> cell = layout_.cell_of(body.pose.position);
    if (cell && vacant.erase(*cell) > 0) view_.bodies.push_back({body.id, {centre_of(*cell)}, {}, body.body});
  }
  for (const SensedBody& body : senses.bodies) {
    for (const Cell cell : layout_.cells_under(body.pose.position, layout_.error)) {
      if (vacant.erase(cell) == 0) continue;
      view_.bodies.push_back(
          {static_cast<RobotId>(layout_.robots + grid.index(cell)), {centre_of(cell)}, {}, body.body});
    }
  }
  std::ranges::sort(view_.bodies, {}, &SensedBody::id);
}

void GridMind::hear(Tick now, Round round, std::span<const Packet> inbox, Effects& effects) {
  if (!layout_.begins_step(now)) {
    constexpr std::size_t kMostWaiting = 1 << 16;
    if (waiting_.size() < kMostWaiting) waiting_.insert(waiting_.end(), inbox.begin(), inbox.end());
    return;
  }
  waiting_.insert(waiting_.end(), inbox.begin(), inbox.end());
  std::vector<Packet> heard;
  for (const Packet& packet : std::exchange(waiting_, {})) {
    // The radio goes through walls, and on a grid a robot hears only those that it senses.
    const bool is_in_range =
        is_arbiter_ || packet.from == kArbiter || neighbour(view_, packet.from) != nullptr;
    if (is_in_range && layout_.begins_step(packet.sent)) {
      heard.push_back(
          {packet.from, packet.epoch, layout_.step_at(packet.sent), packet.message, packet.round});
    }
  }
  mind_.hear(round, heard, effects);
  translate(effects);
}

void GridMind::translate(Effects& effects) {
  if (!waiting_.empty()) effects.wake_by(Round{1});
  if (effects.motion) move_ = cell_at(std::exchange(effects.motion, std::nullopt)->position);
  if (!effects.outlook) return;
  Outlook& outlook = *effects.outlook;
  outlook.as_of.value *= layout_.step_ticks;
  forget_stand_ins(outlook.involved, layout_);
  if (outlook.kind == Outlook::Kind::unsolvable) {
    // The plane has more room than the lattice.
    outlook = {Outlook::Kind::stuck,
               {view_.tick.value * layout_.step_ticks},
               "on the lattice, " + outlook.reason,
               outlook.involved};
  }
}

void GridMind::sketch(Sketch& sketch) const {
  Sketch in_cells;
  mind_.sketch(in_cells);
  sketch.waiting_for = std::move(in_cells.waiting_for);
  sketch.waiting_on = std::move(in_cells.waiting_on);
  forget_stand_ins(sketch.waiting_on, layout_);
  const auto add = [&](Figure figure) {
    for (Point& point : figure.points) point = layout_.lattice.in_metres(point);
    forget_stand_ins(figure.robots, layout_);
    sketch.figures.push_back(std::move(figure));
  };
  for (const Figure& figure : in_cells.figures) {
    if (figure.kind != Figure::Kind::cells) {
      add(figure);
      continue;
    }
    for (const Point centre : figure.points) {
      const Box box = Box::around(centre, 0.5);
      add({Figure::Kind::polygon, figure.layer, rectangle(box.low, box.high)});
    }
  }
}

}  // namespace fleetpact::lattice
