#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include "protocol/core/message.hpp"
#include "protocol/jobs/mail.hpp"

namespace fleetpact::jobs {

/// The last bid of each robot that one robot has lately heard. Ties go to the lower id.
class NeighbourBids {
 public:
  explicit NeighbourBids(RobotId own) : own_(own) {}

  void note(const Packet& packet, const Bid& bid, Tick now) {
    Entry& entry = entries_[packet.from];
    if (packet.sent >= entry.sent) entry = {bid, packet.sent, now};
  }
  void forget_before(Tick tick) {
    std::erase_if(entries_, [tick](const auto& entry) { return entry.second.heard < tick; });
  }

  bool outbid(JobId job, std::int64_t travel) const {
    return count([&](RobotId robot, const Bid& bid) {
             return bid.job == job && std::pair(bid.travel, robot) < std::pair(travel, own_);
           }) > 0;
  }
  bool outbid(StationId station, std::int64_t travel) const {
    return count([&](RobotId robot, const Bid& bid) {
             return bid.station == station && std::pair(bid.travel, robot) < std::pair(travel, own_);
           }) > 0;
  }

 private:
  struct Entry {
    Bid bid;
    Tick sent;
    Tick heard;
  };

  template <class Test>
  std::ptrdiff_t count(const Test& holds) const {
    return std::ranges::count_if(entries_,
                                 [&](const auto& entry) { return holds(entry.first, entry.second.bid); });
  }

  RobotId own_;
  std::map<RobotId, Entry> entries_;
};

}  // namespace fleetpact::jobs
