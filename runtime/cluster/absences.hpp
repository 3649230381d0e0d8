// What the rest of a run, and the user, are told about hosts that are late, lost or back.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/cluster/host_membership.hpp"

namespace fleetpact::hosts {

class Absences {
 public:
  using Teller = std::function<void(const std::string&)>;

  /// `membership` must outlive it.
  Absences(const HostMembership& membership, Teller tell)
      : membership_(membership), tell_(std::move(tell)), hosts_(membership.members().size()) {}

  void note_loss(HostIndex host, Tick now);
  void note_return(HostIndex host);
  /// At the end of each tick, with the hosts that have not reported on it.
  void review(std::span<const HostIndex> late, Tick now);

  /// Null for a host that is there.
  const Fleet::Absence* of(HostIndex host) const {
    return hosts_[host].absence ? &*hosts_[host].absence : nullptr;
  }
  /// Whether one is away that may yet come back.
  bool is_any_expected() const;
  std::optional<Tick> last_missed() const { return last_missed_; }
  /// The names of all that were ever lost.
  const std::vector<std::string>& lost() const { return lost_; }

 private:
  struct Record {
    std::optional<Fleet::Absence> absence;
    std::int64_t late_ticks = 0;  ///< In a row.

    bool is_expected() const { return absence && !absence->for_good; }
  };

  const std::string& name_of(HostIndex host) const { return membership_.members()[host].name; }

  const HostMembership& membership_;
  Teller tell_;
  std::vector<Record> hosts_;
  std::vector<std::string> lost_;
  std::optional<Tick> last_missed_;
};

}  // namespace fleetpact::hosts
