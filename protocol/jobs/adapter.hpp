// Puts a source of goals on top of a method's minds, so that no method knows of jobs or queues.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "protocol/core/method.hpp"

namespace fleetpact::jobs {

/// Whether there are stations, or robots that go on from one goal to the next and so may have to queue.
bool has_work(const Setting& setting, std::span<const Mission> fleet);

/// The fleet as a method should check it and lay out its floor: with the stations among the goals.
std::vector<Mission> with_stations_as_goals(const Setting& setting, std::span<const Mission> fleet);

/// `method` has Abilities::live_goals.
std::unique_ptr<Method> with_jobs(std::unique_ptr<Method> method, const Setting& setting,
                                  std::span<const Mission> fleet);

}  // namespace fleetpact::jobs
