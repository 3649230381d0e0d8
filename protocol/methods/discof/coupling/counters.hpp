#pragma once

#include <array>
#include <string_view>

#include "protocol/methods/discof/coupling/group_plan.hpp"

namespace fleetpact::discof::counters {

inline constexpr std::string_view kGroups = "coupling_groups";
/// Times that a group was planned anew: it merged, took a robot in, or lost one.
inline constexpr std::string_view kRegroupings = "regroupings";
inline constexpr std::string_view kLargestGroup = "largest_group";
inline constexpr std::string_view kByEscape = "resolved_by_escape";
inline constexpr std::string_view kBySearch = "resolved_by_search";
inline constexpr std::string_view kByPushAndPull = "resolved_by_push_and_pull";

inline constexpr std::array kAll{kGroups, kRegroupings, kLargestGroup, kByEscape, kBySearch, kByPushAndPull};

inline void planned(const GroupPlan& group_plan, bool regrouped, Effects& effects) {
  effects.count(regrouped ? kRegroupings : kGroups);
  effects.peak(kLargestGroup, std::ssize(group_plan.members));
}

inline void resolved(Resort resort, Effects& effects) {
  if (resort == Resort::escape) return effects.count(kByEscape);
  effects.count(resort == Resort::search ? kBySearch : kByPushAndPull);
}

}  // namespace fleetpact::discof::counters
