#include "protocol/methods/discof/plane/neighbourhood.hpp"

#include <algorithm>

#include "protocol/core/neighbours.hpp"

namespace fleetpact::discof::plane {
namespace {

constexpr double kMemorySeconds = 8;
/// The share of its speed at which a robot out of range is taken to drive its chain.
constexpr double kReckonedPace = 0.8;

void drop_passages(Intent& intent, std::ptrdiff_t count) {
  if (count == 0) return;
  intent.here = intent.passages[static_cast<std::size_t>(count - 1)].to;
  intent.passages.erase(intent.passages.begin(), intent.passages.begin() + count);
}

/// Moves it along its chain to where it is sensed. False if that is not on its chain.
bool catch_up(Intent& intent, const SensedBody& body, double error) {
  const Point seen = body.pose.position;
  // A robot that cannot move has told of a disc that holds it.
  // Its place on the chain comes from an earlier sighting, which was off too.
  const double slack = (2 * error) + 1e-6 + std::max(0.0, intent.reach - body.body->reach());
  const bool is_there = distance(seen, intent.here.at) <= slack;
  if (is_there && is_at_rest(body)) return true;
  const auto under = std::ranges::find_if(
      intent.passages, [&](const Passage& passage) { return distance(seen, passage.line()) <= slack; });
  if (under == intent.passages.end()) return is_there;
  drop_passages(intent, under - intent.passages.begin());
  const Passage& first = intent.passages.front();
  const Point place = first.line().nearest(seen);
  distance(place, first.to.at) < 1e-6 ? drop_passages(intent, 1) : intent.move_to(place);
  return true;
}

}  // namespace

Neighbourhood::Neighbour& Neighbourhood::find_or_add(RobotId robot) {
  const auto place = std::ranges::lower_bound(neighbours_, robot, {},
                                              [](const Neighbour& each) { return each.intent.robot; });
  if (place != neighbours_.end() && place->intent.robot == robot) return *place;
  return *neighbours_.insert(place, {.intent = {.robot = robot}});
}

void Neighbourhood::sense(const Senses& senses, std::int64_t patience) {
  senses_ = &senses;
  for (const SensedBody& body : senses.bodies) {
    Neighbour& neighbour = find_or_add(body.id);
    neighbour.sensed = senses.tick;
    neighbour.is_silent = neighbour.asked && senses.tick - *neighbour.asked > patience;
    neighbour.is_presumed = neighbour.is_presumed || neighbour.is_silent || !neighbour.intent.is_sensed;
    watch(neighbour, body);
    neighbour.intent.stood = is_at_rest(body) ? neighbour.intent.stood + 1 : 0;
  }
  const std::int64_t memory = network_.ticks(kMemorySeconds);
  std::erase_if(neighbours_, [&](const Neighbour& neighbour) {
    const std::int64_t unseen = senses.tick - neighbour.sensed;
    // One that was under way has gone on, who knows where.
    const Intent& intent = neighbour.intent;
    return unseen > memory ||
           (unseen > 0 && intent.passages.empty() && intent.is_under_way() && intent.stood == 0);
  });
  view_.clear();
  for (Neighbour& neighbour : neighbours_) {
    neighbour.intent.is_sensed = neighbour.sensed == senses.tick;
    if (!neighbour.intent.is_sensed) {
      neighbour.asked.reset();
      reckon(neighbour.intent);
    }
    view_.push_back(&neighbour.intent);
  }
}

void Neighbourhood::watch(Neighbour& neighbour, const SensedBody& body) const {
  Intent& intent = neighbour.intent;
  const double error = network_.sensing_error();
  if (!neighbour.is_presumed && catch_up(intent, body, error)) return;
  const bool stays = neighbour.is_presumed && !intent.can_move && !intent.goal && is_at_rest(body) &&
                     distance(intent.here.at, body.pose.position) <= 2 * error;
  neighbour.is_presumed = true;
  if (!stays)
    intent = presumed_intent(network_, body.id, body.pose.position, body.velocity, body.body->reach());
}

void Neighbourhood::reckon(Intent& intent) const {
  for (double metres = kReckonedPace * intent.speed * network_.seconds(1);
       metres > 0 && !intent.passages.empty();) {
    const Passage first = intent.passages.front();
    if (first.length() > metres)
      return intent.move_to(between(first.from.at, first.to.at, metres / first.length()));
    metres -= first.length();
    drop_passages(intent, 1);
  }
}

bool Neighbourhood::hear(const Packet& packet, const Intent& intent) {
  const SensedBody* body = neighbour(*senses_, packet.from);
  if (body == nullptr || intent.robot != packet.from) return false;
  Neighbour& known = find_or_add(packet.from);
  if (std::pair(packet.sent, packet.round) <= known.heard || !intent.is_sound(network_.graph())) return false;
  known.heard = {packet.sent, packet.round};
  known.asked.reset();
  known.is_presumed = known.is_silent = false;
  known.intent = intent;
  if (packet.sent < senses_->tick) watch(known, *body);
  return true;
}

std::vector<RobotId> Neighbourhood::ask_for_word_since(Tick since) {
  std::vector<RobotId> robots;
  for (Neighbour& neighbour : neighbours_) {
    if (!neighbour.intent.is_sensed || (!neighbour.is_presumed && neighbour.heard.first >= since)) continue;
    if (!neighbour.asked) neighbour.asked = senses_->tick;
    robots.push_back(neighbour.intent.robot);
  }
  return robots;
}

}  // namespace fleetpact::discof::plane
