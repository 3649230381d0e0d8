#include "protocol/methods/discof/local/neighbourhood.hpp"

#include <algorithm>

namespace fleetpact::discof::local {
namespace {

RobotId id_of(const Neighbourhood::Neighbour& neighbour) { return neighbour.intent.robot; }

/// Every robot with somewhere to go announces unasked, so one that has not is taken to rest on its goal.
Intent presumed_resting(const Sighting& body) {
  constexpr int kPresumedRest = 8;
  Intent intent = presumed_intent(body.robot, body.cell);
  intent.goal = body.cell;
  intent.rested = kPresumedRest;
  return intent;
}

/// What an intent that was announced so many ticks ago still says of a robot that is now sensed on `cell`:
/// the rest of its path, if it has kept to that.
std::optional<Intent> aged(Intent intent, std::int64_t ticks, Cell cell) {
  int steps = static_cast<int>(std::min<std::int64_t>(ticks, kMaxHorizon));
  while (steps >= 0 && intent.path[steps] != cell) --steps;
  if (steps < 0) return std::nullopt;
  const bool has_moved = intent.path.now() != cell;
  for (; steps > 0; --steps) intent.path.advance();
  std::int64_t& priority = intent.ballot.priority;
  if (priority > kAtRest && priority < kCoupled)
    priority += std::min<std::int64_t>(ticks, kLongestRest) * kUrgencyOfATick;
  if (!has_moved) return intent;
  // It has made way, and so is its own master again; or it has arrived, and lost its urgency.
  if (intent.depth > 0 || (!intent.under_way() && priority != kCoupled))
    intent.ballot = {intent.under_way() ? kAtRest + 1 : kAtRest, intent.robot};
  if (priority == kImmovable) priority = kAtRest;
  intent.depth = 0;
  intent.lean = intent.path.next();
  intent.follows.reset();
  return intent;
}

/// Of a robot whose path is not known, but whose goal is.
Intent presumed_from(const Intent& old, Cell cell) {
  Intent intent = presumed_intent(old.robot, cell);
  intent.goal = old.goal;
  intent.live_locked = old.live_locked;
  return intent;
}

}  // namespace

void Neighbourhood::open(Cell here, std::span<const Sighting> bodies) {
  elapsed_ = pace_.tick() - std::exchange(tick_, pace_.tick());
  std::swap(neighbours_, former_);
  std::swap(view_, former_view_);
  neighbours_.clear();
  view_.clear();
  responses_.clear();
  auto before = former_.begin();
  for (const Sighting& body : bodies) {
    while (before != former_.end() && id_of(*before) < body.robot) ++before;
    const bool seen_before = before != former_.end() && id_of(*before) == body.robot;
    neighbours_.push_back(seen_before ? carry_over(*before, body.cell) : Neighbour{presumed_resting(body)});
  }
  rivals_.clear();
  ids_.clear();
  for (const Neighbour& neighbour : neighbours_) {
    view_.push_back(&neighbour.intent);
    ids_.push_back(id_of(neighbour));
    if (manhattan(neighbour.intent.path.now(), here) <= 2) rivals_.push_back(&neighbour.intent);
  }
  unheard_ = neighbours_.size();
}

/// Silence counts once in each span of ticks that should have brought an answer.
std::optional<SilenceDetector::Sign> Neighbourhood::sign_of(const Neighbour& before, bool moved) const {
  using Sign = SilenceDetector::Sign;
  if (moved) return Sign::alive;
  if (before.was_heard) return before.intent.ballot.priority == kImmovable ? Sign::stalled : Sign::alive;
  if (!before.asked || tick_ <= *before.asked || (tick_ - *before.asked) % pace_.exchange_ticks() != 0)
    return std::nullopt;
  return Sign::none;
}

Neighbourhood::Neighbour Neighbourhood::carry_over(const Neighbour& before, Cell cell) {
  const bool moved = before.intent.path.now() != cell;
  Neighbour now = before;
  now.moved = moved;
  now.known = before.known && !moved;
  now.was_heard = false;
  // A robot under way says so in every tick, and on a good radio is heard in time. One that is only making
  // way falls silent when that is over.
  const bool is_good_radio = !pace_.spans_ticks() && pace_.exchange_ticks() == 1;
  const std::int64_t life = pace_.hop_ticks() + (before.intent.under_way() ? 3 * pace_.exchange_ticks() : 0);
  const bool is_fresh = !is_good_radio && tick_ - before.told <= life;
  const std::optional<Intent> rest =
      before.is_carried && is_fresh ? aged(before.intent, elapsed_, cell) : std::nullopt;
  now.is_carried = rest.has_value();
  now.intent = rest ? *rest : presumed_from(before.intent, cell);
  now.intent.rested =
      now.intent.goal != cell ? 0 : 1 + (moved ? 0 : std::min(before.intent.rested, kLongestRest - 1));
  if (const std::optional<SilenceDetector::Sign> sign = sign_of(before, moved)) {
    now.silence.note(*sign);
    responses_.add(id_of(before), *sign, now.silence);
  }
  if (moved && before.asked && tick_ - *before.asked <= pace_.exchange_ticks()) now.asked.reset();
  if (now.silence.doubtful()) {
    now.intent = presumed_from(now.intent, cell);
    now.intent.ballot.priority = kImmovable;
    now.is_carried = false;
  }
  return now;
}

const Intent* Neighbourhood::receive(const Packet& packet, const Announcement& announcement) {
  const auto sender = neighbours_.begin() + (std::ranges::find(ids_, packet.from) - ids_.begin());
  const Intent& intent = announcement.intent;
  if (sender == neighbours_.end() || intent.robot != packet.from) return nullptr;
  if (packet.sent > tick_ ||
      std::pair(packet.sent, announcement.serial) <= std::pair(sender->told, sender->serial))
    return nullptr;
  if (const std::optional<Tick> asked = std::exchange(sender->asked, std::nullopt)) {
    // One that has restarted meanwhile was down, and says nothing of the radio.
    if (packet.epoch.value <= asked->value)
      pace_.note_answer(std::max<std::int64_t>(0, tick_ - *asked - pace_.round_trip().timeout_ticks()));
  }
  sender->told = packet.sent;
  sender->serial = announcement.serial;
  if (!sender->was_heard) --unheard_;
  sender->known = sender->was_heard = true;
  sender->is_advised = announcement.is_advised;
  const Cell cell = sender->intent.path.now();
  if (packet.sent == tick_ && intent.path.now() == cell) {
    sender->is_carried = true;
    if (sender->intent == intent) return nullptr;
    sender->intent = intent;
  } else {
    const std::optional<Intent> rest = aged(intent, tick_ - packet.sent, cell);
    sender->is_carried = rest.has_value();
    sender->intent = rest ? *rest : presumed_from(intent, cell);
  }
  return &sender->intent;
}

std::vector<RelayedPath> Neighbourhood::relayed(Cell here, int range) const {
  std::vector<RelayedPath> relayed;
  for (const Neighbour& before : former_) {
    const Intent& intent = before.intent;
    const Cell there = intent.path.next();
    const bool under_way = intent.goal && intent.goal != there && intent.ballot.priority < kCoupled;
    if (!before.was_heard || !under_way || manhattan(here, there) < range - 1) continue;
    const Neighbour* now = find(intent.robot);
    if (now == nullptr || now->intent.path.now() != there) continue;
    relayed.reserve(former_.size());
    relayed.push_back({intent.robot, intent.path, intent.is_passing});
    relayed.back().path.advance();
  }
  return relayed;
}

const Neighbourhood::Neighbour* Neighbourhood::find(RobotId robot) const {
  const auto found = std::ranges::find(ids_, robot);
  return found == ids_.end() ? nullptr : &neighbours_[static_cast<std::size_t>(found - ids_.begin())];
}

}  // namespace fleetpact::discof::local
