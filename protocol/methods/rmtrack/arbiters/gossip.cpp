#include "protocol/methods/rmtrack/arbiters/gossip.hpp"

#include <algorithm>
#include <utility>

#include "protocol/methods/rmtrack/rules.hpp"

namespace fleetpact::rmtrack {
namespace {

/// Bounds what a robot hears of, however large the fleet.
constexpr int kHops = 8;
/// A robot's neighbours hear of it in every tick, and those farther off in one of this many.
constexpr unsigned kRelayPeriod = 4;

}  // namespace

int Gossip::hops() const {
  constexpr std::int64_t kLeastHops = 2;
  return static_cast<int>(std::max(kLeastHops, kHops / (1 + round_trip_.lag())));
}

/// Both robots of a pair keep their labels, so a record that differs only in those is seldom news.
bool Gossip::is_outdated(const Copy& copy, const Progress& progress) const {
  constexpr std::int64_t kTripsBetweenCopies = 8;
  return copy.trajectory != progress.trajectory ||
         (copy.edition != progress.edition && now_ - copy.filed >= kTripsBetweenCopies * round_trip_.lag());
}

void Gossip::announce(const Report& own, const Senses& senses, const Schedule& schedule, Effects& effects) {
  now_ = senses.tick;
  std::erase_if(inquired_, [&](const auto& asked) { return now_ - asked.second > round_trip_.lag(); });
  std::erase_if(records_, [&](const auto& copy) { return !schedule.has(copy.first); });
  if (records_[self_].edition != own.progress.edition) {
    if (records_[self_].trajectory != own.progress.trajectory || round_trip_.lag() == 0)
      asked_for_.insert(self_);
    file(own.progress, Message::of(LocalMail{own}));
  }
  if (!senses.bodies.empty() && now_ - last_beacon_ < round_trip_.period()) return speak(effects);
  last_beacon_ = now_;
  Progress brief = own.progress;
  brief.bystanders.clear();
  relay_.post(std::move(brief), hops());
  Beacon beacon{relay_.take_outgoing()};
  if (senses.bodies.empty()) return asked_for_.clear();
  std::erase_if(beacon.notices, [&](const auto& notice) {
    if (notice.origin == self_) return false;
    const bool is_due =
        (static_cast<std::uint64_t>(notice.content.tick.value) + index_of(notice.origin)) % kRelayPeriod == 0;
    if (!is_due || !schedule.has(notice.origin)) return true;
    const Point origin = schedule[notice.origin].pose().position;
    const auto hears_it = [&](const SensedBody& body) {
      return distance(body.pose.position, origin) <= range_;
    };
    return std::ranges::all_of(senses.bodies, hears_it);
  });
  speak(effects);
  effects.broadcast(LocalMail{std::move(beacon)});
}

void Gossip::file(const Progress& progress, std::shared_ptr<const Message> message) {
  Copy& copy = records_[progress.robot];
  if (progress.tick >= copy.tick)
    copy = {progress.tick, progress.edition, progress.trajectory, now_, std::move(message)};
  wanted_.erase(progress.robot);
}

void Gossip::hear_beacon(const Beacon& beacon, RobotId from, Schedule& schedule) {
  for (const auto& notice : beacon.notices) {
    if (notice.content.robot != notice.origin || !relay_.receive(notice)) continue;
    if (now_ - notice.content.tick > forget_after(round_trip_.lag())) continue;
    const auto copy = records_.find(notice.origin);
    if (!schedule.note(notice.content) || copy == records_.end() ||
        is_outdated(copy->second, notice.content)) {
      wanted_[notice.origin] = from;
    }
  }
}

void Gossip::hear(const Packet& packet, Schedule& schedule) {
  const auto* mail = packet.message->as<LocalMail>();
  if (const auto* beacon = std::get_if<Beacon>(mail)) {
    hear_beacon(*beacon, packet.from, schedule);
  } else if (const auto* inquiry = std::get_if<Inquiry>(mail)) {
    asked_for_.insert(inquiry->robots.begin(), inquiry->robots.end());
  } else if (const auto* report = std::get_if<Report>(mail); report && report->progress.robot != self_) {
    schedule.note(*report);
    // The plan record may be much older than the beacon that led to it.
    const Progress* newest = relay_.from(report->progress.robot);
    if (newest != nullptr && !schedule.note(*newest) && newest->trajectory == report->progress.trajectory)
      schedule.note(Report{*newest, report->record});
    file(report->progress, packet.message);
    asked_for_.erase(report->progress.robot);
  }
}

void Gossip::speak(Effects& effects) {
  std::map<RobotId, Inquiry> inquiries;
  for (const auto& [robot, neighbour] : std::exchange(wanted_, {})) {
    if (round_trip_.lag() == 0 || inquired_.try_emplace(robot, now_).second)
      inquiries[neighbour].robots.push_back(robot);
  }
  for (auto& [neighbour, inquiry] : inquiries) effects.send(neighbour, LocalMail{std::move(inquiry)});
  for (const RobotId robot : std::exchange(asked_for_, {})) {
    const auto copy = records_.find(robot);
    // A question that crossed the last answer needs no other.
    if (copy == records_.end() || copy->second.sent > now_ - (round_trip_.lag() / 2)) continue;
    copy->second.sent = now_;
    effects.transmissions.push_back({std::nullopt, copy->second.message});
  }
}

}  // namespace fleetpact::rmtrack
