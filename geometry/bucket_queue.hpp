#pragma once

#include <bit>
#include <cassert>
#include <cstdint>
#include <vector>

namespace fleetpact {

/// A priority queue for a search whose keys are whole numbers that never fall and rise only a little at a
/// time (Dial's). Among equal keys the last in is the first out. It reuses its memory.
template <class Item>
class BucketQueue {
 public:
  /// No key is below `least` or the last one popped, or more than `greatest_rise` above it.
  BucketQueue(int least, int greatest_rise)
      : heads_(std::bit_ceil(static_cast<std::size_t>(greatest_rise) + 1), kNone), least_(least) {}

  bool empty() const { return size_ == 0; }

  void push(int key, Item item) {
    assert(static_cast<std::size_t>(key - least_) < heads_.size());
    if (spare_ == kNone) {
      spare_ = static_cast<std::uint32_t>(links_.size());
      links_.push_back({item, kNone});
    }
    const std::uint32_t at = spare_;
    spare_ = links_[at].next;
    links_[at] = {item, head(key)};
    head(key) = at;
    ++size_;
  }

  Item pop() {
    assert(!empty());
    while (head(least_) == kNone) ++least_;
    const std::uint32_t at = head(least_);
    head(least_) = links_[at].next;
    links_[at].next = spare_;
    spare_ = at;
    --size_;
    return links_[at].item;
  }

 private:
  static constexpr std::uint32_t kNone = 0xFFFFFFFFU;

  struct Link {
    Item item;
    std::uint32_t next;
  };

  std::uint32_t& head(int key) { return heads_[static_cast<std::size_t>(key) & (heads_.size() - 1)]; }

  std::vector<std::uint32_t> heads_;  ///< A ring of lists, by key.
  std::vector<Link> links_;
  std::uint32_t spare_ = kNone;
  std::size_t size_ = 0;
  int least_;
};

}  // namespace fleetpact
