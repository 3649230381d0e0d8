#include "protocol/methods/rmtrack/coordination_space.hpp"

#include <algorithm>

#include "protocol/motion/clearance.hpp"

namespace fleetpact::rmtrack {

CoordinationSpace coordination_space(const TrackCache& cache, const Track& a, const Track& b) {
  if (b.trajectory().robot < a.trajectory().robot) return coordination_space(cache, b, a);
  double clearance = cache.clearance(a.envelope().shape(), b.envelope().shape());
  constexpr double kRounding = 1e-7;
  // Robots may start or park closer together than that, and must still be able to come and go.
  for (const PathStep own : {PathStep{0}, a.last()}) {
    for (const PathStep theirs : {PathStep{0}, b.last()}) {
      const double apart = gap(a.envelope().space(own), b.envelope().space(theirs));
      // At the standoff, the safety guard lets neither come the least bit nearer.
      const double slack = apart < 2 * kStandoff ? kRounding : kTouchDepth;
      if (apart >= -kTouchDepth) clearance = std::min(clearance, apart - slack);
    }
  }
  return critical_sections(a.envelope(), b.envelope(), clearance);
}

std::shared_ptr<const CoordinationSpace> shared_space(const TrackCache& cache, const Track& a,
                                                      const Track& b) {
  const double clearance = cache.clearance(a.envelope().shape(), b.envelope().shape());
  if (!a.envelope().bounds().grown(clearance).meets(b.envelope().bounds())) return nullptr;
  const auto space = cache.sections(std::min(a.id(), b.id()), std::max(a.id(), b.id()),
                                    [&] { return coordination_space(cache, a, b); });
  return space->empty() ? nullptr : space;
}

}  // namespace fleetpact::rmtrack
