#pragma once

#include <array>
#include <string_view>

#include "geometry/partition/flow_graph.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact::pact {

/// What all the robots of a run have in common. Each could have worked it out alone.
struct Rules {
  Setting setting;
  const partition::FlowGraph& graph;
  double stay = 0;  ///< d, in seconds.

  double radius() const { return graph.partition().radius(); }
};

namespace counters {

inline constexpr std::string_view kRequests = "requests";
inline constexpr std::string_view kLongestWait = "longest_wait";
inline constexpr std::string_view kPushes = "pushes";
inline constexpr std::array kAll{kRequests, kLongestWait, kPushes};

}  // namespace counters

}  // namespace fleetpact::pact
