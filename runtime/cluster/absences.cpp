#include "runtime/cluster/absences.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fleetpact::hosts {

void Absences::note_loss(HostIndex host, Tick now) {
  const std::string& name = name_of(host);
  const std::string& trouble = membership_.members()[host].trouble;
  tell_(fmt::format("host {} {}; its robots count as crashed", name, trouble));
  hosts_[host].absence = Fleet::Absence{fmt::format("its host {} {} at tick {}", name, trouble, now.value)};
  if (std::ranges::count(lost_, name) == 0) lost_.push_back(name);
}

void Absences::note_return(HostIndex host) {
  tell_(fmt::format("host {} is back", name_of(host)));
  hosts_[host].absence.reset();
}

void Absences::review(std::span<const HostIndex> late, Tick now) {
  constexpr std::int64_t kLateTicksToTell = 10;
  for (HostIndex host = 0; host < hosts_.size(); ++host) {
    Record& record = hosts_[host];
    if (record.absence) record.absence->for_good = membership_.is_given_up(host);
    const bool is_late = std::ranges::count(late, host) > 0;
    if (is_late || record.is_expected()) last_missed_ = now + 1;
    record.late_ticks = is_late ? record.late_ticks + 1 : 0;
    if (record.late_ticks != kLateTicksToTell) continue;
    tell_(fmt::format("host {} is late, so its robots stand still; it hangs, or needs a longer `tick`",
                      name_of(host)));
  }
}

bool Absences::is_any_expected() const { return std::ranges::any_of(hosts_, &Record::is_expected); }

}  // namespace fleetpact::hosts
