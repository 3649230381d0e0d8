// What the rest of a run, and the user, are told about hosts that are late, lost or back.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/cluster/roll.hpp"

namespace fleetpact::hosts {

class Absences {
 public:
  using Teller = std::function<void(const std::string&)>;

  /// `roll` must outlive it.
  Absences(const Roll& roll, Teller tell)
      : roll_(roll), tell_(std::move(tell)), hosts_(roll.members().size()) {}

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

  const std::string& name_of(HostIndex host) const { return roll_.members()[host].name; }

  const Roll& roll_;
  Teller tell_;
  std::vector<Record> hosts_;
  std::vector<std::string> lost_;
  std::optional<Tick> last_missed_;
};

}  // namespace fleetpact::hosts
