#include "runtime/sim/watchdog.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/sim/radio/timing.hpp"

namespace fleetpact {

LastingRadio::LastingRadio(const Scenario& scenario) {
  if (const RadioTiming timing(scenario); !timing.is_ideal())
    late_ticks = static_cast<double>(timing.longest_hop_ticks());
  const auto lose = [this](double probability) {
    if (probability < 1) delivered *= 1 - probability;
    cuts_off = cuts_off || probability >= 1;
  };
  lose(scenario.radio_loss);
  for (const Fault& fault : scenario.faults) {
    if (fault.until || fault.probability <= 0) continue;
    if (fault.target == kArbiter && !scenario.setting.has_central_arbiter()) continue;
    using enum Fault::Kind;
    if (fault.kind == loss) {
      lose(fault.probability);
      if (fault.probability < 1) late_ticks += fault.burst;
    } else if (fault.kind == delay) {
      late_ticks += fault.ticks;
    } else if (fault.kind != duplicate) {
      cuts_off = cuts_off || fault.kind != stall || fault.probability >= 1;
    }
  }
}

Watchdog::Watchdog(const Scenario& scenario, bool uses_radio) {
  // Bodies in the plane take seconds, however short a tick is.
  constexpr double kWatchdogSeconds = 100;
  if (scenario.setting.map.plane)
    quiet_ticks =
        std::max(quiet_ticks, std::int64_t{std::llround(kWatchdogSeconds / scenario.setting.tick_seconds)});
  const LastingRadio radio(scenario);
  if (!uses_radio || !radio.is_poor()) return;
  constexpr double kHops = 100;  // Far more than any agreement takes.
  constexpr double kLongerThanAnyRun = 1e12;
  const auto one_way = static_cast<std::int64_t>(std::min(
      kLongerThanAnyRun, (static_cast<double>(quiet_ticks) + (kHops * radio.late_ticks)) / radio.delivered));
  // With a lasting cause a robot is probably right, and only mail that is still under way could change its
  // mind.
  constexpr std::int64_t kShorter = 10;
  doubt_ticks = radio.cuts_off ? one_way / kShorter : one_way;
  // Robots set their patience by how seldom both a question and its answer get through.
  quiet_ticks =
      static_cast<std::int64_t>(std::min(kLongerThanAnyRun, static_cast<double>(one_way) / radio.delivered));
}

}  // namespace fleetpact
