// An agent's own notices and their echoes, by which it knows what the others must have seen.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "protocol/motion/vehicle/anchoring.hpp"

namespace fleetpact::agents {

/// For one connection to the broker. Times are in seconds, by the agent's own clock.
class EchoLog {
 public:
  /// A connection is given up once what it delivers may be older than this.
  static constexpr double kLongestLag = 3;
  /// An anchor is used this long after its echo, since a broker serves its subscribers one after another.
  static constexpr double kMargin = 0.05;

  explicit EchoLog(double connected) : proven_(connected) {}

  /// `anchor` is empty unless it is one of the mind's present life.
  void note(std::int64_t serial, std::optional<vehicle::Anchor> anchor, double now) {
    // Nothing shows that a connection kept up while it carried no notice, so one that did so for long is
    // late.
    if (entries_.empty()) first_sent_ = now - proven_ > kLongestLag ? proven_ : now;
    entries_.push_back({serial, now, std::move(anchor)});
  }

  void hear_echo(std::int64_t serial, double now) {
    for (Entry& entry : entries_) {
      if (entry.serial != serial) continue;
      entry.echoed = std::min(entry.echoed, now);
      proven_ = std::max(proven_, entry.sent);
    }
  }

  /// The mind has ended, and the next counts its marks afresh.
  void forget_anchors() {
    for (Entry& entry : entries_) entry.anchor.reset();
  }

  /// As AnchoredReport::anchors.
  std::vector<vehicle::Anchor> usable(double now) {
    for (std::size_t at = entries_.size(); at-- > 1;) {
      if (entries_[at].echoed + kMargin > now) continue;
      entries_.erase(entries_.begin(), entries_.begin() + static_cast<std::ptrdiff_t>(at));
      break;
    }
    std::vector<vehicle::Anchor> anchors;
    if (entries_.empty() || entries_.front().echoed + kMargin > now) return anchors;
    for (const Entry& entry : entries_) {
      if (!entry.anchor) return {};
      anchors.push_back(*entry.anchor);
    }
    return anchors;
  }

  /// The serial of the first of usable().
  std::int64_t confirmed() const { return entries_.empty() ? 0 : entries_.front().serial; }
  /// Whether the last notice already contains all of `anchor`.
  bool covers(const vehicle::Anchor& anchor) const {
    if (entries_.empty() || !entries_.back().anchor) return false;
    return entries_.back().anchor->length_covered(anchor.line, anchor.mark) + vehicle::Anchor::kTolerance >=
           anchor.line.length();
  }
  double last_sent() const { return entries_.empty() ? -kInfinity : entries_.back().sent; }
  /// All that reached the broker before this time has been delivered.
  double proven() const { return proven_; }
  bool is_late(double now) const { return now - std::max(proven_, first_sent_) > kLongestLag; }

 private:
  struct Entry {
    std::int64_t serial = 0;
    double sent = 0;
    std::optional<vehicle::Anchor> anchor{};
    double echoed = kInfinity;
  };

  std::deque<Entry> entries_;
  double proven_;
  double first_sent_ = kInfinity;
};

}  // namespace fleetpact::agents
