#include "runtime/sim/job_stream.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/hash.hpp"
#include "protocol/core/method.hpp"

namespace fleetpact {

std::vector<StationId> JobStream::stops_of(JobId job, std::uint64_t seed) const {
  Random random(hash_of(seed, hash_bytes("stops"), index_of(job)));
  std::vector<StationId> drawn;
  for (const std::vector<StationId>& choice : stops) {
    std::size_t at = random.below(choice.size());
    if (choice.size() > 1 && !drawn.empty() && choice[at] == drawn.back())
      at = (at + 1 + random.below(choice.size() - 1)) % choice.size();
    drawn.push_back(choice[at]);
  }
  return drawn;
}

JobDraw::JobDraw(const JobStream& stream, const Setting& setting) : stream_(&stream), seed_(setting.seed) {
  constexpr double kSecondsInAnHour = 3600;
  mean_gap_ = kSecondsInAnHour / stream.rate / setting.tick_seconds;
}

void JobDraw::advance() {
  constexpr double kAfterAnyRun = 1e15;
  Random random(hash_of(seed_, hash_bytes("releases"), drawn_++));
  tick_ = std::min(kAfterAnyRun, tick_ - (mean_gap_ * std::log(1 - random.unit())));
}

}  // namespace fleetpact
