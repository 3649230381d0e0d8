// The spatial envelope of a path (Pecora et al., definition 3): all that a body touches along it.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "geometry/plane/path.hpp"

namespace fleetpact {

/// An envelope's stretches are numbered along its path, from 0.
using Stretch = std::uint32_t;

/// It is cut into short stretches, so that it can tell where along the path something is touched. The
/// first and the last have no length: a body that rests there takes no more than its outline.
class Envelope {
 public:
  /// No stretch is longer than `grain`. Each of `rests`, which are among path.arcs(), also gets a stretch
  /// of no length.
  Envelope(Shape shape, Path path, double grain, std::span<const double> rests = {});

  const Shape& shape() const { return shape_; }
  const Path& path() const { return path_; }
  const Box& bounds() const { return boxes_[1]; }

  Stretch size() const { return static_cast<Stretch>(ends_.size()); }
  Stretch last() const { return size() - 1; }
  /// The arc lengths between which a stretch lies.
  double from(Stretch stretch) const { return stretch == 0 ? 0 : ends_[stretch - 1]; }
  double to(Stretch stretch) const { return ends_[stretch]; }
  /// The stretch that covers the body at `s`. Between two it is the earlier, unless the later is a rest.
  Stretch stretch_at(double s) const;
  std::span<const Convex> space(Stretch stretch) const {
    return std::span(pieces_).subspan(stretch * shape_.pieces(), shape_.pieces());
  }

  /// Whether the gap to `region` is less than `clearance` anywhere.
  bool meets(std::span<const Convex> region, double clearance) const;
  /// Each stretch of this and of `other` between which the gap is less than `clearance`, sorted.
  std::vector<std::pair<Stretch, Stretch>> overlaps(const Envelope& other, double clearance) const;

 private:
  std::size_t leaves() const { return boxes_.size() / 2; }

  Shape shape_;
  Path path_;
  std::vector<double> ends_;
  std::vector<Convex> pieces_;
  /// A binary tree from index 1, whose second half is the stretches. A path is in spatial order already,
  /// and two such trees can be walked together, which an R-tree's queries cannot.
  std::vector<Box> boxes_;
};

}  // namespace fleetpact
