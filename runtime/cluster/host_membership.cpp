#include "runtime/cluster/host_membership.hpp"

#include <algorithm>

namespace fleetpact::hosts {
namespace {

/// In time-outs.
constexpr std::int64_t kWaitForReturn = 6;
/// Beats by which a link may be silent for longer than a host, so that a dead host is not taken for bad
/// links.
constexpr std::int64_t kLinkAllowance = 5;

}  // namespace

HostMembership::HostMembership(const std::vector<std::string>& names, std::int64_t patience)
    : patience_(patience) {
  for (const std::string& name : names) {
    members_.push_back(
        {.name = name, .trouble = "does not answer; see that its node runs, and that the keys match"});
  }
}

std::vector<HostIndex> HostMembership::present() const {
  std::vector<HostIndex> hosts;
  for (HostIndex host = 0; host < members_.size(); ++host) {
    if (members_[host].present) hosts.push_back(host);
  }
  return hosts;
}

bool HostMembership::is_given_up(HostIndex host) const {
  const Member& member = members_[host];
  return !member.present && (member.ended || now_ - member.away_since > kWaitForReturn * patience_);
}

void HostMembership::beat() {
  ++now_;
  for (const HostIndex host : present()) {
    if (now_ - members_[host].heard_at > patience_) lose(host, "stopped answering");
  }
  drop_worst_connected();
}

bool HostMembership::hears(HostIndex host, HostIndex peer, std::int64_t beats) const {
  const LastHeard& last_heard = members_[host].pulse->peers[peer];
  return last_heard.term == members_[peer].term && last_heard.beats_ago <= beats;
}

void HostMembership::drop_worst_connected() {
  const std::vector<HostIndex> hosts = present();
  const std::int64_t beats = patience_ + kLinkAllowance;
  std::optional<std::pair<HostIndex, HostIndex>> worst;
  std::size_t most = 1;
  for (const HostIndex host : hosts) {
    std::vector<HostIndex> cut_off = hosts;
    std::erase_if(cut_off, [&](HostIndex peer) {
      return peer == host || (hears(host, peer, beats) && hears(peer, host, beats));
    });
    if (cut_off.size() < most) continue;
    most = cut_off.size();
    worst = {host, cut_off.front()};
  }
  if (worst) lose(worst->first, "lost touch with host " + members_[worst->second].name);
}

void HostMembership::lose(HostIndex host, std::string trouble) {
  Member& member = members_[host];
  member.trouble = std::move(trouble);
  member.pulse.reset();
  if (!std::exchange(member.present, false)) return;
  ++member.term;
  member.set_up_at.reset();
  member.away_since = now_;
  losses_.push_back(host);
}

bool HostMembership::heard(HostIndex host, const Vacancy& vacancy) {
  Member& member = members_[host];
  if (vacancy.term != member.term) return false;
  if (member.present) {
    lose(host, "was restarted");
    return false;
  }
  member.pulse.reset();
  if (vacancy.busy) {
    member.trouble = "is busy with another run";
    return false;
  }
  // Answers to the calls that went out before the last Setup are still coming.
  if (member.set_up_at && now_ - *member.set_up_at <= patience_ / 2) return false;
  member.set_up_at = now_;
  return true;
}

void HostMembership::heard(HostIndex host, Pulse pulse) {
  Member& member = members_[host];
  if (pulse.term != member.term || pulse.peers.size() != members_.size()) return;
  if (member.pulse && member.pulse->rounds_run != pulse.rounds_run) note_progress();
  member.pulse = std::move(pulse);
  member.heard_at = now_;
}

void HostMembership::heard_nonsense(HostIndex host, const std::string& what) {
  if (!members_[host].present) members_[host].trouble = "is not understood: " + what;
}

void HostMembership::process_ended(HostIndex host) {
  members_[host].ended = true;
  lose(host, "died");
}

std::vector<HostIndex> HostMembership::admit() {
  const std::int64_t lately = patience_ / 2;
  std::vector<HostIndex> admitted;
  for (HostIndex host = 0; host < members_.size(); ++host) {
    Member& member = members_[host];
    if (member.present || !member.pulse || now_ - member.heard_at > lately) continue;
    const std::vector<HostIndex> others = present();
    const auto stranger = std::ranges::find_if_not(
        others, [&](HostIndex peer) { return hears(host, peer, lately) && hears(peer, host, lately); });
    if (stranger == others.end()) {
      member.present = true;
      admitted.push_back(host);
    } else {
      member.trouble = "and host " + members_[*stranger].name +
                       " cannot both reach the other; see that each admits the other's key";
    }
  }
  return admitted;
}

}  // namespace fleetpact::hosts
