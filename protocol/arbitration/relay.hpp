#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "protocol/core/ids.hpp"

namespace fleetpact {

/// Carries notices beyond the radio's range, one hop a round, and no farther than each one asks.
///
/// Every robot has one current notice, and a relay keeps the newest that it has heard from each. So a
/// late or repeated notice does no harm, and any robot on the way can make up for a lost one.
template <class Content>
class Relay {
 public:
  struct Notice {
    RobotId origin{};
    Epoch epoch;
    std::uint64_t serial = 0;
    int hops = 0;  ///< How many more transmissions it may take.
    Content content;

    static auto fields(auto& self, auto&& visit) {
      return visit(self.origin, self.epoch, self.serial, self.hops, self.content);
    }
  };

  Relay(RobotId self, Epoch epoch) : self_(self), epoch_(epoch) {}

  /// Replaces this robot's notice.
  void post(Content content, int hops) {
    held_[self_] = {Notice{self_, epoch_, ++serial_, hops, std::move(content)}, true};
  }

  /// Returns whether the notice is news.
  bool receive(const Notice& notice) {
    if (notice.origin == self_ || notice.hops < 1) return false;
    const auto known = held_.find(notice.origin);
    if (known != held_.end() && std::tie(known->second.notice.epoch, known->second.notice.serial) >=
                                    std::tie(notice.epoch, notice.serial)) {
      return false;
    }
    Held& held = held_[notice.origin] = {notice, true};
    --held.notice.hops;
    return true;
  }

  /// What to broadcast in this round: the notices that have not gone out yet.
  std::vector<Notice> take_outgoing() {
    std::vector<Notice> outgoing;
    for (auto& [origin, held] : held_) {
      if (std::exchange(held.unsent, false) && held.notice.hops > 0) outgoing.push_back(held.notice);
    }
    return outgoing;
  }

  /// Makes every notice go out again.
  void repeat() {
    for (auto& [origin, held] : held_) held.unsent = true;
  }

  /// The newest content from `origin`, or null.
  const Content* from(RobotId origin) const {
    const auto known = held_.find(origin);
    return known == held_.end() ? nullptr : &known->second.notice.content;
  }

  void clear() { held_.clear(); }

 private:
  struct Held {
    Notice notice;
    bool unsent = false;
  };

  RobotId self_;
  Epoch epoch_;
  std::uint64_t serial_ = 0;
  std::map<RobotId, Held> held_;
};

}  // namespace fleetpact
