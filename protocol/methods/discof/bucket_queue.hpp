#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace fleetpact::discof {

/// A priority queue for a search whose keys are whole numbers that never fall (Dial's). It is fastest where
/// they rise only a little at a time. It reuses its memory.
template <class Item>
class BucketQueue {
 public:
  BucketQueue() { clear(); }

  bool empty() const { return size_ == 0; }

  void clear() {
    links_.clear();
    heads_.fill(kNone);
    later_ = spare_ = kNone;
    size_ = 0;
    least_ = end_ = 0;
  }

  /// `key` is not negative, nor below the last one popped.
  void push(int key, Item item) {
    assert(key >= least_);
    if (spare_ == kNone) {
      spare_ = static_cast<std::uint32_t>(links_.size());
      links_.push_back({item, key, kNone});
    }
    const std::uint32_t at = spare_;
    spare_ = links_[at].next;
    links_[at] = {item, key, kNone};
    file(at);
    ++size_;
  }

  Item pop() {
    assert(!empty());
    while (least_ < end_ && head(least_) == kNone) ++least_;
    if (least_ == end_) refill();
    const std::uint32_t at = head(least_);
    head(least_) = links_[at].next;
    links_[at].next = spare_;
    spare_ = at;
    --size_;
    return links_[at].item;
  }

 private:
  static constexpr std::uint32_t kNone = 0xFFFFFFFFU;
  static constexpr int kBuckets = 256;

  struct Link {
    Item item;
    int key;
    std::uint32_t next;
  };

  std::uint32_t& head(int key) { return heads_[static_cast<std::size_t>(key) % kBuckets]; }

  void file(std::uint32_t at) {
    std::uint32_t& list = links_[at].key < end_ ? head(links_[at].key) : later_;
    links_[at].next = list;
    list = at;
  }

  void refill() {
    least_ = links_[later_].key;
    for (std::uint32_t at = later_; at != kNone; at = links_[at].next)
      least_ = std::min(least_, links_[at].key);
    end_ = least_ + kBuckets;
    for (std::uint32_t at = std::exchange(later_, kNone); at != kNone;)
      file(std::exchange(at, links_[at].next));
  }

  std::vector<Link> links_;
  int least_ = 0;
  int end_ = 0;
  std::size_t size_ = 0;
  std::uint32_t spare_ = kNone;
  std::uint32_t later_ = kNone;                  ///< A list of those with keys from end_ up.
  std::array<std::uint32_t, kBuckets> heads_{};  ///< A list for each key from least_ to end_.
};

}  // namespace fleetpact::discof
