#include "runtime/agents/agent.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace fleetpact::agents {
namespace {

// In seconds.
constexpr double kSlowStart = 5;
constexpr double kHeartbeat = 1;
constexpr double kLeastNoticeInterval = 0.19;
constexpr double kAskPeriod = 2;
constexpr double kJobMailPeriod = 0.3;
constexpr double kLatestTime = 1e10;

constexpr std::size_t kMostUnread = 4096;
constexpr std::size_t kMostAnchorPoints = 4096;

bool is_usable(const Notice& notice) {
  return is_sound(notice.body) && notice.version.life < (1 << 30) &&
         notice.anchor.size() <= kMostAnchorPoints && is_sound(notice.status.position.value_or(Point{})) &&
         is_sound(notice.status.goal.value_or(Point{})) &&
         std::ranges::all_of(notice.anchor, [](Point point) { return is_sound(point); });
}

}  // namespace

Agent::Agent(Config config, Store& store, double now) : Agent(std::move(config), store, store.load(), now) {}

Agent::Agent(Config config, Store& store, const std::map<std::string, std::string>& saved, double now)
    : config_(std::move(config)),
      agent_(store.id()),
      records_(store, saved, config_.setting.stations.size()),
      floor_(config_.position_error()),
      membership_(config_, records_, floor_, store),
      jobs_(config_, records_, store, saved),
      driver_(config_, floor_, store, saved),
      now_(now),
      started_(now),
      offset_(-now),
      proven_(now) {
  output_.reconnects = true;
  // Goals are stamped by the fleet's clock, so that must not start again from 0.
  for (const auto& [key, stamp] : records_.stamps())
    follow_clock(static_cast<double>(stamp.count) * config_.setting.tick_seconds);
}

void Agent::follow_clock(double time) {
  if (time > now_ + offset_ && time < kLatestTime) offset_ = time - now_;
  membership_.set_time(now_ + offset_);
}

std::int64_t Agent::slot_now() const {
  return static_cast<std::int64_t>((now_ + offset_) / config_.setting.tick_seconds *
                                   (config_.setting.rounds + 1));
}

void Agent::connect(double now) {
  if (echoes_) disconnect("it was made afresh");
  now_ = connected_ = now;
  floor_.reconnect(proven_, now);
  driver_.reconnect(now);
  echoes_.emplace(now);
  output_.news.emplace_back("connected to the broker");
}

void Agent::disconnect(const std::string& why) {
  if (echoes_) proven_ = echoes_->proven();
  if (echoes_ || why != broker_problem_) output_.news.push_back("no connection to the broker: " + why);
  broker_problem_ = why;
  echoes_.reset();
}

bool Agent::is_connected(double now) {
  now_ = now;
  if (echoes_ && echoes_->is_late(now)) {
    disconnect("the echo of a notice is late");
    output_.reconnects = true;
  }
  return echoes_.has_value();
}

/// Such an agent might take space without asking this one.
void Agent::note_alien(const std::string& what, bool is_retained) {
  if (is_retained) return;
  if (!has_joined()) throw Refused(what);
  alien_ = what;
  alien_heard_ = now_;
}

void Agent::hear_notice(std::string_view payload, bool is_retained, double now) try {
  if (!is_connected(now) || payload.empty()) return;
  const auto versioned = wire::decode<VersionedNotice>(payload);
  if (versioned.protocol != kProtocol) {
    return note_alien(fmt::format("an agent on the broker has another protocol version ({}, not {})",
                                  versioned.protocol, kProtocol),
                      is_retained);
  }
  const auto notice = wire::decode<Notice>(versioned.notice);
  if (!is_usable(notice)) throw wire::Malformed("a number is out of range");
  if (notice.terms != config_.terms) {
    note_alien(fmt::format("the agent of '{}' has {} than that of '{}'", notice.robot,
                           difference(config_.terms, notice.terms), config_.mission.name),
               is_retained);
  }
  follow_clock(notice.time);
  if (notice.vehicle != config_.vehicle && notice.robot != config_.mission.name)
    return floor_.hear(notice, is_retained, now);
  if (is_retained && notice.vehicle != config_.vehicle) return;
  membership_.check_rival(notice, is_retained);
  if (notice.agent != agent_) return note_alien("its robot has a second agent", is_retained);
  if (!is_retained && notice.version.life == membership_.life())
    echoes_->hear_echo(notice.version.serial, now);
} catch (const wire::Malformed& flaw) {
  if (!is_retained && has_joined())
    note_alien(fmt::format("a notice on the broker cannot be read: {}", flaw.what()), false);
}

void Agent::hear_state(const std::string& vehicle, vehicle::State state, double now) {
  if (!is_connected(now)) return;
  if (vehicle != config_.vehicle) return floor_.hear(vehicle, state, now);
  driver_.hear(std::move(state), echoes_->proven(), now);
}

void Agent::hear_position(const std::string& vehicle, const Pose& pose, double now) {
  if (!is_connected(now)) return;
  vehicle == config_.vehicle ? driver_.tracker().see(pose, now) : floor_.see(vehicle, pose.position, now);
}

void Agent::hear_it_left(const std::string& vehicle) {
  if (vehicle == config_.vehicle) driver_.tracker().hear_it_left();
}

void Agent::hear_peer(std::string_view bytes, const std::string& key, double now) {
  now_ = now;
  const std::optional<Membership::Delivery> delivery = membership_.hear(bytes, key);
  if (!delivery) return;
  follow_clock(delivery->letter.time);
  if (!has_joined()) return;
  if (const auto* radio = std::get_if<Radio>(&delivery->letter.content)) take(delivery->robot, *radio);
  if (const auto* request = std::get_if<JobRequest>(&delivery->letter.content))
    jobs_.hear(delivery->robot, *request);
}

void Agent::take(const std::string& robot, const Radio& radio) {
  const int rounds = config_.setting.rounds;
  if (radio.tick < Tick{0} || radio.tick.value > slot_now() / (rounds + 1) || radio.round < Round{0} ||
      radio.round.value > rounds)
    return;
  // To consent to a claim, it has to know an anchor that contains it, or it would not ask in its turn.
  const bool knows_anchor = floor_.has_seen(records_.member(robot)->vehicle, radio.anchor);
  if (inbox_.empty()) inbox_due_ = slot_now() + 1;
  for (const std::shared_ptr<const Message>& message : radio.messages) {
    const bool is_understood =
        message->channel() == Channel::body ? knows_anchor : radio.kinds == driver_.kinds();
    if (is_understood && inbox_.size() < kMostUnread)
      inbox_.push_back({id_of(robot), radio.epoch, radio.tick, message, radio.round});
  }
}

double Agent::advance(double now) {
  is_connected(now);
  follow_clock(0);
  const std::int64_t slots = config_.setting.rounds + 1;
  const std::int64_t slot = slot_now();
  const auto due = [&] {
    std::int64_t first = (tick_.value + 1) * slots;
    if (!inbox_.empty()) first = std::min(first, inbox_due_);
    if (const std::optional<Round> wake = driver_.effects().wake)
      first = std::min(first, (tick_.value * slots) + wake->value);
    return std::max(first, (tick_.value * slots) + round_.value + 1);
  };
  if (slot / slots > tick_.value) {
    tick_ = {slot / slots};
    round_ = {};
    open_tick();
  } else if (slot >= due()) {
    round_ = {slot % slots};
    driver_.hear(round_, std::exchange(inbox_, {}));
    transmit(round_);
  }
  membership_.spread();
  constexpr double kJustAfter = 1e-4;
  return (static_cast<double>(due()) * config_.setting.tick_seconds / static_cast<double>(slots)) - offset_ +
         kJustAfter;
}

void Agent::open_tick() {
  membership_.gossip(now_);
  // One that was removed while it was silent joins again.
  if (!has_joined() || records_.member(config_.mission.name) == nullptr) try_to_join();
  if (!config_.is_arbiter()) watch_vehicles();
  if (!has_joined()) return;
  drive();
  transmit(Round{0});
  work();
  publish();
}

void Agent::try_to_join() {
  if (!echoes_) {
    join_problem_ = "it has no connection to the broker: " + broker_problem_;
  } else if (now_ - connected_ < kListening) {
    join_problem_ = "it is starting";
    return;
  } else {
    join_problem_ = membership_.join(now_ + offset_);
  }
  if (join_problem_.empty()) {
    echoes_->forget_anchors();
    output_.news.emplace_back("joined the fleet");
  } else if (why_not_joined() && std::exchange(reason_, join_problem_) != join_problem_) {
    output_.news.push_back("cannot join yet: " + join_problem_);
  }
}

std::optional<std::string> Agent::why_not_joined() const {
  return has_joined() || now_ - started_ < kSlowStart ? std::nullopt : std::optional(join_problem_);
}

void Agent::watch_vehicles() {
  // Most answer within the time that it listens, to their own agents.
  if (!echoes_ || now_ < std::max(next_ask_, connected_ + kListening)) return;
  next_ask_ = now_ + kAskPeriod;
  const double reach = driver_.range() + (kAskPeriod * config_.mission.body.speed);
  std::vector<std::string> nearby = floor_.vehicles_near(driver_.tracker().pose().position, reach);
  if (nearby_ != nearby) output_.nearby = nearby_ = std::move(nearby);
  for (std::string& vehicle : floor_.unplaced())
    output_.to_vehicles.push_back({std::move(vehicle), {.action = vehicles::InstantAction::state_request}});
}

bool Agent::is_up(const std::string& robot) const {
  const Member* member = records_.member(robot);
  return robot == config_.mission.name || (member != nullptr && floor_.is_up(member->vehicle, now_));
}

void Agent::drive() {
  driver_.set_kinds(membership_.kinds());
  if (const Record* posted = records_.record<PostedGoal>(config_.mission.name))
    driver_.set_goal(posted->stamp.count, std::get<PostedGoal>(posted->value).goal);
  Driver::Tidings tidings{tick_, now_, membership_.life()};
  tidings.board = &jobs_.open([this](const std::string& keeper) { return is_up(keeper); });
  if (echoes_) tidings.anchors = echoes_->usable(now_);
  if (!echoes_) tidings.hazard = "it has no connection to the broker: " + broker_problem_;
  if (now_ - alien_heard_ <= FloorView::kSilence) tidings.hazard = alien_;
  if (records_.member(config_.mission.name) == nullptr)
    tidings.hazard = "it was removed, and " + join_problem_;
  const Epoch before = driver_.epoch();
  vehicles::Outgoing outgoing = driver_.open(std::move(tidings));
  if (!echoes_) return;
  if (driver_.epoch() != before) echoes_->forget_anchors();
  if (outgoing.order || outgoing.action)
    output_.to_vehicles.push_back({config_.vehicle, std::move(outgoing)});
}

void Agent::work() {
  if (config_.setting.stations.empty()) return;
  if (std::optional<std::string> done = jobs_.serve(driver_.stands_at(), now_))
    output_.jobs_done.push_back(std::move(*done));
  if (now_ < next_job_mail_) return;
  next_job_mail_ = now_ + kJobMailPeriod;
  jobs_.fail_abandoned();
  for (const auto& [keeper, request] : jobs_.requests(driver_.effects().begins)) {
    if (keeper == config_.mission.name) {
      jobs_.hear(keeper, request);
    } else {
      membership_.send(keeper, request);
    }
  }
}

void Agent::publish() {
  if (!echoes_) return;
  const std::optional<vehicle::Anchor>& anchor = driver_.anchor();
  const double since = now_ - echoes_->last_sent();
  if (since < kHeartbeat && (since < kLeastNoticeInterval || !anchor || echoes_->covers(*anchor))) return;
  if (anchor) anchor_ = points_of(anchor->line);
  const Notice notice{config_.mission.name, agent_,
                      config_.terms,        {membership_.life(), ++serial_},
                      config_.vehicle,      config_.mission.body,
                      now_ + offset_,       anchor_,
                      driver_.status()};
  echoes_->note(serial_, anchor, now_);
  output_.notices.push_back(
      {wire::encode(VersionedNotice{.notice = wire::encode(notice)}), !anchor_.empty()});
  const std::string& reason = notice.status.reason;
  if (!reason.starts_with("it waits") && std::exchange(reason_, reason) != reason)
    output_.news.push_back(reason.empty() ? "it goes on" : reason);
}

void Agent::transmit(Round round) {
  std::map<RobotId, std::vector<std::shared_ptr<const Message>>> batches;
  for (const Effects::Transmission& transmission : driver_.effects().transmissions) {
    if (transmission.to) {
      batches[*transmission.to].push_back(transmission.message);
      continue;
    }
    for (const SensedBody& other : driver_.in_range()) batches[other.id].push_back(transmission.message);
  }
  const Version anchor{membership_.life(), echoes_ ? echoes_->confirmed() : serial_};
  for (auto& [to, messages] : batches) {
    if (const std::string* robot = membership_.robot_of(to))
      membership_.send(*robot,
                       Radio{driver_.epoch(), tick_, round, anchor, driver_.kinds(), std::move(messages)});
  }
}

Output Agent::take_output() {
  output_.mail = membership_.take_mail();
  for (std::string& news : membership_.take_news()) output_.news.push_back(std::move(news));
  return std::exchange(output_, {});
}

}  // namespace fleetpact::agents
