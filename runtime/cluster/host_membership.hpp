// Which hosts take part in a run: the conductor's judgement of who is lost and who is back.
// It has no socket, and its only time is the beat on which every host is called.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/cluster/envelope.hpp"

namespace fleetpact::hosts {

class HostMembership {
 public:
  struct Member {
    std::string name;
    Term term = 0;
    bool present = false;
    bool ended = false;            ///< Its process is known to be gone for ever.
    std::string trouble{};         ///< While it is away, why: "does not answer".
    std::optional<Pulse> pulse{};  ///< The last of this term.
    std::int64_t heard_at = 0;     ///< Beats, as are the next two.
    std::int64_t away_since = 0;
    std::optional<std::int64_t> set_up_at{};
  };

  /// A silence of more than `patience` beats loses a host.
  HostMembership(const std::vector<std::string>& names, std::int64_t patience);

  const std::vector<Member>& members() const { return members_; }
  std::vector<HostIndex> present() const;
  /// Whether a host that is away is no longer waited for. It may still come back.
  bool is_given_up(HostIndex host) const;
  /// Beats since any host ran a round, or since `note_progress`.
  std::int64_t stillness() const { return now_ - progress_at_; }

  std::int64_t now() const { return now_; }
  void beat();
  void note_progress() { progress_at_ = now_; }
  /// True if the host should be sent a Setup now.
  bool heard(HostIndex host, const Vacancy& vacancy);
  void heard(HostIndex host, Pulse pulse);
  void heard_nonsense(HostIndex host, const std::string& what);
  void process_ended(HostIndex host);

  /// The hosts that were lost since the last time of asking.
  std::vector<HostIndex> take_losses() { return std::exchange(losses_, {}); }
  /// Between ticks: lets in, and returns, each host that is set up and in touch with all who are present.
  std::vector<HostIndex> admit();

 private:
  /// Whether `host` heard `peer`, in its present term, within so many beats.
  bool hears(HostIndex host, HostIndex peer, std::int64_t beats) const;
  void drop_worst_connected();
  void lose(HostIndex host, std::string trouble);

  std::vector<Member> members_;
  std::int64_t patience_;
  std::int64_t now_ = 0;
  std::int64_t progress_at_ = 0;
  std::vector<HostIndex> losses_;
};

}  // namespace fleetpact::hosts
