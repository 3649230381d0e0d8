#include "geometry/plane/planner/search.hpp"

#include <algorithm>
#include <functional>
#include <numbers>
#include <queue>
#include <unordered_map>
#include <utility>

namespace fleetpact::planner {
namespace {

constexpr std::array<Cell, 8> kWays{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
/// How many cells away a node may be from the start or goal that it links to.
constexpr int kLinkCells = 2;

/// The nodes that one search has come near, with what it notes about each.
class Sheet {
 public:
  struct Note {
    float cost = std::numeric_limits<float>::infinity();  ///< The least so far of reaching it.
    std::uint8_t entered = 0;                             ///< A bit for each of kWays.
  };
  struct Place {
    const Node& node;
    Note& note;
  };

  Sheet(const Roadmap& roadmap, const FreeSpace& space) : roadmap_(roadmap), space_(space) {}

  Place operator[](Cell cell) {
    const Cell inside{cell.x % Roadmap::kTileSide, cell.y % Roadmap::kTileSide};
    if (last_ == nullptr || cell - inside != last_corner_) {
      last_corner_ = cell - inside;
      last_ = &tiles_[last_corner_];
      if (!last_->nodes) last_->nodes = roadmap_.tile(last_corner_, space_);
    }
    const int slot = (inside.y * Roadmap::kTileSide) + inside.x;
    return {(*last_->nodes)[slot], last_->notes[slot]};
  }

 private:
  struct Tile {
    std::shared_ptr<const Roadmap::Tile> nodes;
    std::array<Note, Roadmap::kTileArea> notes;
  };

  const Roadmap& roadmap_;
  const FreeSpace& space_;
  std::unordered_map<Cell, Tile> tiles_;
  Tile* last_ = nullptr;
  Cell last_corner_;
};

class Search {
 public:
  Search(const Roadmap& roadmap, const FreeSpace& space, const PlanRequest& request)
      : roadmap_(roadmap), space_(space), shape_(space.shape()), goal_(request.goal), sheet_(roadmap, space) {
    leave_from(request.start, 0);
    if (shape_.is_disc() ||
        distance(request.start.position, space.nearest_blocked(request.start.position, shape_.reach())) >=
            shape_.reach()) {
      return;
    }
    for (const double sense : {1, -1}) leave_straight(request.start, sense);
  }

  std::optional<RoughWay> run(std::int64_t& effort) {
    const Cell goal_cell = roadmap_.cell_at(goal_);
    for (; !open_.empty() && effort > 0; --effort) {
      const int index = open_.top().second;
      open_.pop();
      const Visit visit = visits_[index];
      const auto [node, note] = sheet_[visit.cell];
      if (!admit(visit, node, note)) continue;
      const Cell left = goal_cell - visit.cell;
      if (std::max(std::abs(left.x), std::abs(left.y)) <= kLinkCells && can_go(visit, node, {goal_})) {
        return way_to(index);
      }
      for (std::size_t way = 0; way < kWays.size(); ++way) offer(visit.cell + kWays[way], way, index);
    }
    return std::nullopt;
  }

 private:
  static constexpr int kNone = -1;

  struct Visit {
    Cell cell;
    Pose pose;
    float cost = 0;
    float clearance = 0;
    int parent = kNone;
    std::uint8_t way = 0;
  };

  void leave_from(const Pose& exit, double cost) {
    const Cell cell = roadmap_.cell_at(exit.position);
    const int index = static_cast<int>(visits_.size());
    visits_.push_back({.cell = cell, .pose = exit, .cost = static_cast<float>(cost)});
    for (int y = -kLinkCells; y <= kLinkCells; ++y) {
      for (int x = -kLinkCells; x <= kLinkCells; ++x) offer(cell + Cell{x, y}, 0, index);
    }
  }

  void leave_straight(const Pose& start, double sense) {
    constexpr double kLongestExit = 6;
    const double stride = shape_.reach() / 4;
    for (int strides = 1; strides * stride <= kLongestExit * shape_.reach(); ++strides) {
      const Pose exit{to_world(start, {sense * strides * stride, 0}), start.heading};
      if (!space_.fits(start, exit, kTouching)) return;
      leave_from(exit, 2 * strides * stride);
    }
  }

  /// Where a polygon cannot turn freely, it matters which way it came in.
  bool is_cramped(const Node& node) const { return node.clearance < shape_.swing(); }

  bool admit(const Visit& visit, const Node& node, Sheet::Note& note) const {
    const auto bit = static_cast<std::uint8_t>(is_cramped(node) ? 1U << visit.way : 0xFFU);
    if ((note.entered & bit) != 0) return false;
    note.entered |= bit;
    return true;
  }

  bool can_go(const Visit& visit, const Node& from, const Node& to) const {
    const Point along = to.position - from.position;
    if (along == Point{}) return true;
    if (is_cramped(from) && !space_.can_turn(from.position, visit.pose.heading, heading_of(along)))
      return false;
    // The clearances of its ends bound that of an edge, which spares most edges a query.
    const double least = std::min(from.clearance, to.clearance);
    return (least * least) - (dot(along, along) / 4) >= shape_.reach() * shape_.reach() ||
           space_.can_drive(from.position, to.position, kTouching);
  }

  void offer(Cell cell, std::size_t way, int parent) {
    if (!roadmap_.contains(cell)) return;
    const auto [node, note] = sheet_[cell];
    if (node.clearance == 0 || (note.entered & (1U << way)) != 0) return;
    const Visit& from = visits_[parent];
    const Point along = node.position - from.pose.position;
    constexpr double kTightCost = 1.3;
    const bool is_tight = node.clearance < shape_.half_width() + space_.comfort();
    const auto cost = static_cast<float>(from.cost + (norm(along) * (is_tight ? kTightCost : 1)));
    if (cost >= note.cost && !is_cramped(node)) return;
    // Nodes that settled in one place differ by rounding, which gives no heading.
    const bool moves = norm(along) > kTouchDepth;
    if (moves && !can_go(from, {from.pose.position, from.clearance}, node)) return;
    note.cost = std::min(note.cost, cost);
    const Pose pose = moves ? Pose{node.position, shape_.is_disc() ? 0 : heading_of(along)} : from.pose;
    open_.emplace(cost + estimate(node.position), static_cast<int>(visits_.size()));
    visits_.push_back(
        {cell, pose, cost, static_cast<float>(node.clearance), parent, static_cast<std::uint8_t>(way)});
  }

  /// The length on an empty lattice, and a little more, which breaks its many ties towards the goal.
  double estimate(Point p) const {
    const double x = std::abs(goal_.x - p.x);
    const double y = std::abs(goal_.y - p.y);
    return 1.01 * (std::max(x, y) + ((std::numbers::sqrt2 - 1) * std::min(x, y)));
  }

  RoughWay way_to(int last) const {
    RoughWay way{{}, {goal_}};
    for (int index = last; index != kNone; index = visits_[index].parent) {
      way.exit = visits_[index].pose;
      if (way.exit.position != way.corners.back()) way.corners.push_back(way.exit.position);
    }
    std::ranges::reverse(way.corners);
    return way;
  }

  const Roadmap& roadmap_;
  const FreeSpace& space_;
  const Shape& shape_;
  Point goal_;
  Sheet sheet_;
  std::vector<Visit> visits_;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> open_;
};

}  // namespace

std::optional<RoughWay> search(const Roadmap& roadmap, const FreeSpace& space, const PlanRequest& request,
                               std::int64_t& effort) {
  return Search(roadmap, space, request).run(effort);
}

// It floods from both ends in turn, so the work is that of the smaller side.
bool proves_cut_off(const Roadmap& roadmap, const FreeSpace& space, const PlanRequest& request,
                    std::int64_t& effort) {
  Sheet sheet(roadmap, space);
  std::array<std::queue<Cell>, 2> floods;
  bool met = false;
  const auto reach = [&](Cell cell, std::size_t side) {
    if (!roadmap.contains(cell)) return;
    const auto [node, note] = sheet[cell];
    met = met || note.entered == 2 - side;
    if (node.closed || note.entered != 0) return;
    note.entered = static_cast<std::uint8_t>(1 + side);
    floods[side].push(cell);
  };
  reach(roadmap.cell_at(request.start.position), 0);
  reach(roadmap.cell_at(request.goal), 1);
  for (std::size_t side = 0; !met && effort > 0; side = 1 - side, --effort) {
    if (floods[side].empty()) return true;
    for (const Cell way : kWays) reach(floods[side].front() + way, side);
    floods[side].pop();
  }
  return false;
}

}  // namespace fleetpact::planner
