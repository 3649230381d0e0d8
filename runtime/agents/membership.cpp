#include "runtime/agents/membership.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace fleetpact::agents {
namespace {

// In seconds.
constexpr double kKnockPeriod = 0.25;
constexpr double kGossipPeriod = 0.5;

[[noreturn]] void refuse_second_agent(const std::string& robot) {
  throw Refused(
      fmt::format("robot '{0}' has another agent, with another --state or --key; stop that one, and if it is "
                  "gone for good, "
                  "use `fleetpact control remove {0}`",
                  robot));
}

}  // namespace

Membership::Membership(const Config& config, Records& records, FloorView& floor, Store& store)
    : config_(config), records_(records), floor_(floor), agent_(store.id()), turn_(store.id()) {
  for (const auto& [vehicle, mission] : config.listed) {
    if (vehicle != config.vehicle) floor_.expect(vehicle, mission.name, mission.body);
  }
  for (const Record& record : records_.newer_than({})) note(record);
  list_members();
  news_.clear();
}

void Membership::tell(std::string news) {
  if (std::exchange(last_news_, news) != news) news_.push_back(std::move(news));
}

void Membership::note(const Record& record) {
  if (const auto* removal = std::get_if<Removal>(&record.value)) {
    floor_.remove(record.name, removal->through);
    tell(fmt::format("vehicle {} has been removed", record.name));
    records_.each<Member>([&](const std::string& robot, const Member& member) {
      if (member.vehicle == record.name && member.vehicle != config_.vehicle && !records_.is_removed(member))
        floor_.expect(member.vehicle, robot, member.body);
    });
  }
  const auto* member = std::get_if<Member>(&record.value);
  if (member == nullptr || member->vehicle == config_.vehicle || records_.is_removed(*member)) return;
  floor_.expect(member->vehicle, record.name, member->body);
  tell(fmt::format("'{}' is at {}", record.name, member->peer.address));
}

void Membership::list_members() {
  std::map<std::string, Body> kinds;
  robots_.clear();
  records_.each<Member>([&](const std::string& robot, const Member& member) {
    if (records_.is_removed(member)) return;
    robots_[id_of(robot)] = robot;
    if (robot != kArbiterRobot) kinds[wire::encode(member.body)] = member.body;
  });
  kinds_.clear();
  for (const auto& [bytes, body] : kinds) kinds_.push_back(body);
}

const std::string* Membership::robot_of(RobotId id) const {
  const auto found = robots_.find(id);
  return found == robots_.end() ? nullptr : &found->second;
}

void Membership::check_roster() const {
  const std::string& name = config_.mission.name;
  const Member* own = records_.member(name);
  if (own != nullptr &&
      (own->agent != agent_ || own->peer.key != config_.self.key || (life_ > 0 && own->life > life_)))
    refuse_second_agent(name);
  if (life_ > 0) return;
  records_.each<Member>([&](const std::string& robot, const Member& other) {
    if (robot == name || records_.is_removed(other)) return;
    if (other.vehicle == config_.vehicle)
      throw Refused(fmt::format("robot '{}' has the vehicle {} already", robot, other.vehicle));
    if (id_of(robot) == id_of(name))
      throw Refused(fmt::format("the ids '{}' and '{}' have the same hash; rename this robot", robot, name));
  });
}

void Membership::check_rival(const Notice& notice, bool is_retained) {
  if (life_ == 0) last_life_seen_ = std::max(last_life_seen_, notice.version.life);
  if (is_retained) {
    if (notice.agent != agent_) rival_ = notice;
    return;
  }
  // Of two that have joined unknown to each other, the one with the lesser life gives way.
  if (life_ == 0 ? notice.agent != agent_
                 : std::tie(notice.version.life, notice.agent) > std::tie(life_, agent_))
    refuse_second_agent(notice.robot);
}

std::string Membership::join(double time) {
  const std::string& name = config_.mission.name;
  const auto* former = records_.find<Member>(name);
  const bool has_joined_before = former != nullptr && former->agent == agent_;
  if (config_.needs_welcome && !is_welcome_ && !has_joined_before)
    return "no peer has answered; is one up at that address, and does it admit this key?";
  check_roster();
  const auto* removal = records_.find<Removal>(config_.vehicle);
  const Version removed = removal == nullptr ? Version{} : removal->through;
  if (life_ == 0 && rival_ && rival_->version > removed && !has_joined_before)
    refuse_second_agent(rival_->robot);
  const std::int64_t life =
      1 + std::max({former == nullptr ? 0 : former->life, removed.life, last_life_seen_});
  const std::string problem =
      records_.write(name, Member{agent_, life, config_.self, config_.vehicle, config_.mission.body},
                     std::llround(time / config_.setting.tick_seconds));
  if (!problem.empty()) return "its state cannot be saved: " + problem;
  life_ = life;
  list_members();
  return "";
}

void Membership::post(const Peer& peer, const std::string& robot, const Letter::Content& content) {
  mail_.push_back(
      {peer, wire::encode(Parcel{.from = config_.mission.name,
                                 .to = robot,
                                 .sender = config_.self,
                                 .letter = wire::encode(Letter{agent_, config_.terms, time_, content})})});
}

void Membership::send(const std::string& robot, const Letter::Content& content) {
  if (const Member* member = records_.member(robot)) post(member->peer, robot, content);
}

void Membership::refuse(const Parcel& parcel, const std::string& why) {
  const std::string refusal =
      fmt::format("the agent of '{}' has {} than that of '{}'", parcel.from, why, config_.mission.name);
  tell("refused: " + refusal);
  mail_.push_back(
      {parcel.sender,
       wire::encode(Parcel{
           .from = config_.mission.name, .to = parcel.from, .sender = config_.self, .refusal = refusal})});
}

std::optional<Membership::Delivery> Membership::hear(std::string_view bytes, const std::string& key) try {
  const auto parcel = wire::decode<Parcel>(bytes);
  if (parcel.sender == config_.self && parcel.from == config_.mission.name) return std::nullopt;
  if (parcel.sender.key != key) return std::nullopt;
  if (!parcel.refusal.empty()) {
    if (life_ == 0) throw Refused(parcel.refusal);
    return std::nullopt;
  }
  if (parcel.protocol != kProtocol) {
    refuse(parcel, fmt::format("another protocol version ({}, not {})", parcel.protocol, kProtocol));
    return std::nullopt;
  }
  auto letter = wire::decode<Letter>(parcel.letter);
  if (letter.terms != config_.terms) {
    refuse(parcel, difference(config_.terms, letter.terms));
    return std::nullopt;
  }
  compare(parcel, letter.content);
  const Member* member = records_.member(parcel.from);
  if (member == nullptr || member->agent != letter.agent || member->peer.key != key ||
      parcel.from == config_.mission.name)
    return std::nullopt;
  return Delivery{parcel.from, std::move(letter)};
} catch (const wire::Malformed& flaw) {
  tell(fmt::format("a peer's message is ignored: {}", flaw.what()));
  return std::nullopt;
}

void Membership::compare(const Parcel& parcel, const Letter::Content& content) {
  if (const auto* digest = std::get_if<Digest>(&content)) {
    if (digest->wants_all) return post(parcel.sender, parcel.from, Update{records_.newer_than({}), true});
    if (digest->hash != records_.digest()) post(parcel.sender, parcel.from, Index{records_.stamps()});
  } else if (const auto* index = std::get_if<Index>(&content)) {
    if (std::vector<Record> newer = records_.newer_than(index->stamps); !newer.empty())
      post(parcel.sender, parcel.from, Update{std::move(newer)});
    if (!index->is_reply && records_.lacks_any_of(index->stamps))
      post(parcel.sender, parcel.from, Index{records_.stamps(), true});
  } else if (const auto* update = std::get_if<Update>(&content)) {
    take(*update);
    // A robot of the same process knows no more of the fleet than this one.
    is_welcome_ = is_welcome_ || (update->is_all && parcel.sender != config_.self);
  }
}

void Membership::take(const Update& update) {
  std::vector<std::string> newcomers;
  bool roster_has_changed = false;
  for (const Record& record : update.records) {
    if (!records_.merge(record)) continue;
    note(record);
    const bool is_member = std::holds_alternative<Member>(record.value);
    if (is_member && record.name != config_.mission.name) newcomers.push_back(record.name);
    roster_has_changed = roster_has_changed || is_member || std::holds_alternative<Removal>(record.value);
  }
  if (!roster_has_changed) return;
  list_members();
  if (life_ > 0) check_roster();
  // This opens the line, and tells a newcomer of this agent.
  for (const std::string& robot : newcomers) send(robot, Digest{records_.digest()});
}

void Membership::gossip(double now) {
  if (now < next_gossip_) return;
  next_gossip_ = now + (life_ == 0 ? kKnockPeriod : kGossipPeriod);
  std::vector<std::pair<Peer, std::string>> partners;
  for (const auto& [id, robot] : robots_) {
    if (robot != config_.mission.name) partners.emplace_back(records_.member(robot)->peer, robot);
  }
  for (const Peer& seed : config_.seeds) {
    if (life_ == 0) post(seed, "", Digest{records_.digest(), !is_welcome_});
    if (std::ranges::count(partners, seed, &std::pair<Peer, std::string>::first) == 0)
      partners.emplace_back(seed, "");
  }
  if (partners.empty()) return;
  const auto& [peer, robot] = partners[++turn_ % partners.size()];
  post(peer, robot, Digest{records_.digest()});
}

void Membership::spread() {
  const Update update{records_.take_written()};
  if (update.records.empty()) return;
  // The removed are told too, in case they are still there.
  records_.each<Member>([&](const std::string& robot, const Member& member) {
    if (robot != config_.mission.name) post(member.peer, robot, update);
  });
  for (const Record& record : update.records) {
    if (std::holds_alternative<Removal>(record.value)) {
      note(record);
      list_members();
    }
    if (!std::holds_alternative<Member>(record.value)) continue;
    for (const Peer& seed : config_.seeds) post(seed, "", update);
  }
}

}  // namespace fleetpact::agents
