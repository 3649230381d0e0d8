#include "geometry/plane/box_tree.hpp"

// Boost 1.74 warns about headers that it includes itself.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <utility>

namespace fleetpact {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::point<double, 2, bg::cs::cartesian>;
using BoostBox = bg::model::box<BoostPoint>;
using Entry = std::pair<BoostBox, std::uint32_t>;

BoostBox to_boost(const Box& box) { return {{box.low.x, box.low.y}, {box.high.x, box.high.y}}; }

std::vector<Box> boxes_of(std::span<const Segment> segments) {
  std::vector<Box> boxes(segments.size());
  for (std::size_t at = 0; at < segments.size(); ++at) {
    boxes[at].add(segments[at].from);
    boxes[at].add(segments[at].to);
  }
  return boxes;
}

}  // namespace

struct BoxTree::Tree {
  bg::index::rtree<Entry, bg::index::linear<8>> entries;
};

BoxTree::BoxTree(std::span<const Box> boxes) {
  std::vector<Entry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes) entries.emplace_back(to_boost(box), entries.size());
  tree_ = std::make_unique<const Tree>(Tree{{entries.begin(), entries.end()}});
}

BoxTree::BoxTree(std::span<const Segment> segments) : BoxTree(boxes_of(segments)) {}
BoxTree::BoxTree(BoxTree&& other) noexcept = default;
BoxTree& BoxTree::operator=(BoxTree&& other) noexcept = default;
BoxTree::~BoxTree() = default;

std::vector<std::uint32_t> BoxTree::meeting(const Box& box) const {
  std::vector<std::uint32_t> found;
  const auto keep = [&found](const Entry& entry) {
    constexpr std::size_t kUsual = 32;
    found.reserve(kUsual);
    found.push_back(entry.second);
  };
  tree_->entries.query(bg::index::intersects(to_boost(box)), boost::make_function_output_iterator(keep));
  return found;
}

std::uint32_t BoxTree::nearest(Point p) const {
  Entry found;
  tree_->entries.query(bg::index::nearest(BoostPoint(p.x, p.y), 1), &found);
  return found.second;
}

}  // namespace fleetpact
