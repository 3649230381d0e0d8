#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "geometry/plane/vector.hpp"

namespace fleetpact {

/// Boost.Geometry's R-tree, packed once over some boxes or segments, which it knows by their places in
/// the list. It keeps Boost's headers out of everybody else's. Any number of threads may ask it.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes);
  explicit BoxTree(std::span<const Segment> segments);
  BoxTree(BoxTree&& other) noexcept;
  BoxTree& operator=(BoxTree&& other) noexcept;
  ~BoxTree();

  /// The items whose box meets `box`, in no particular order.
  std::vector<std::uint32_t> meeting(const Box& box) const;
  /// The item whose box is nearest to `p`. The tree must not be empty.
  std::uint32_t nearest(Point p) const;

 private:
  struct Tree;
  std::unique_ptr<const Tree> tree_;
};

}  // namespace fleetpact
