#include "geometry/plane/envelope.hpp"

#include <algorithm>
#include <bit>

namespace fleetpact {

Envelope::Envelope(Shape shape, Path path, double grain, std::span<const double> rests)
    : shape_(std::move(shape)), path_(std::move(path)) {
  const auto rest_at = [&](double s) {
    ends_.push_back(s);
    for (const Convex& piece : shape_.at(path_.pose_at(s))) pieces_.push_back(piece);
  };
  rest_at(0);
  if (path_.length() > 0) {
    const std::vector<SweptPiece> swept = sweep(shape_, path_, grain);
    pieces_.reserve(swept.size() + ((rests.size() + 2) * shape_.pieces()));
    for (const SweptPiece& piece : swept) {
      pieces_.push_back(piece.space);
      if (pieces_.size() % shape_.pieces() != 0) continue;
      ends_.push_back(piece.to);
      if (piece.to == path_.length() || std::ranges::count(rests, piece.to) > 0) rest_at(piece.to);
    }
  }
  boxes_.resize(2 * std::bit_ceil(ends_.size()));
  for (Stretch stretch = 0; stretch < size(); ++stretch)
    boxes_[leaves() + stretch] = bounds_of(space(stretch));
  for (std::size_t node = boxes_.size() - 1; node > 1; --node) boxes_[node / 2].add(boxes_[node]);
}

Stretch Envelope::stretch_at(double s) const {
  const auto stretch = static_cast<Stretch>(std::ranges::lower_bound(ends_, s) - ends_.begin());
  if (stretch >= last()) return last();
  return ends_[stretch + 1] == s ? stretch + 1 : stretch;
}

bool Envelope::meets(std::span<const Convex> region, double clearance) const {
  const Box near = bounds_of(region).grown(std::max(0.0, clearance));
  const auto search = [&](const auto& self, std::size_t node) -> bool {
    if (!boxes_[node].meets(near)) return false;
    if (node >= leaves()) return gap(space(static_cast<Stretch>(node - leaves())), region) < clearance;
    return self(self, 2 * node) || self(self, (2 * node) + 1);
  };
  return search(search, 1);
}

std::vector<std::pair<Stretch, Stretch>> Envelope::overlaps(const Envelope& other, double clearance) const {
  std::vector<std::pair<Stretch, Stretch>> found;
  const double near = std::max(0.0, clearance);
  const auto search = [&](const auto& self, std::size_t own, std::size_t theirs) -> void {
    if (!boxes_[own].grown(near).meets(other.boxes_[theirs])) return;
    const std::size_t own_leaves = leaves() / std::bit_floor(own);
    const std::size_t their_leaves = other.leaves() / std::bit_floor(theirs);
    if (own_leaves > their_leaves) {
      self(self, 2 * own, theirs);
      self(self, (2 * own) + 1, theirs);
    } else if (their_leaves > 1) {
      self(self, own, 2 * theirs);
      self(self, own, (2 * theirs) + 1);
    } else {
      const auto a = static_cast<Stretch>(own - leaves());
      const auto b = static_cast<Stretch>(theirs - other.leaves());
      if (gap(space(a), other.space(b)) < clearance) found.emplace_back(a, b);
    }
  };
  search(search, 1, 1);
  std::ranges::sort(found);
  return found;
}

}  // namespace fleetpact
