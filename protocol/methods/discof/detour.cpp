#include "protocol/methods/discof/detour.hpp"

#include "protocol/methods/discof/closure.hpp"

#include <algorithm>

namespace fleetpact::discof {
Detours::Change Detours::observe(const Rules& rules, Tick tick, const Report& report,
                                 const Responses& responses) {
  bool woke = false;
  bool forgot = false;
  std::erase_if(findings_, [&](const Finding& finding) {
    const Sighting& body = finding.body;
    const Sighting* seen = sighting_of(body.robot, report.bodies);
    const bool gone = seen == nullptr ? is_in_plain_sight(rules.grid(), rules.range, report.cell, body.cell)
                                      : seen->cell != body.cell;
    if (gone || std::ranges::count(responses.answered, body.robot) > 0) return woke = true;
    const bool is_stale = seen == nullptr && tick - finding.confirmed > memory_;
    forgot = forgot || is_stale;
    return is_stale;
  });
  if (forgot) memory_ *= 2;

  bool added = false;
  for (const RobotId robot : responses.silent) {
    const Sighting* seen = sighting_of(robot, report.bodies);
    if (seen == nullptr) continue;
    const auto known = std::ranges::find(findings_, robot, [](const Finding& any) { return any.body.robot; });
    if (known != findings_.end()) {
      known->confirmed = tick;
    } else {
      findings_.push_back({*seen, tick});
      added = true;
    }
  }
  if (woke) return Change::body_woke;
  return forgot || added ? Change::some : Change::none;
}

void Detours::forget_oldest() {
  if (!findings_.empty()) findings_.erase(std::ranges::min_element(findings_, {}, &Finding::confirmed));
}

std::vector<Sighting> Detours::bodies() const {
  std::vector<Sighting> bodies(findings_.size());
  std::ranges::transform(findings_, bodies.begin(), &Finding::body);
  return bodies;
}

std::optional<Tick> Detours::oldest_evidence() const {
  if (findings_.empty()) return std::nullopt;
  return std::ranges::min(findings_, {}, &Finding::confirmed).confirmed - SilenceDetector::kSilentTicks;
}

}  // namespace fleetpact::discof
