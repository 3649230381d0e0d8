#include "protocol/methods/discof/plane/intent.hpp"

#include <algorithm>
#include <tuple>

namespace fleetpact::discof::plane {
namespace {

constexpr double kSameSpot = 1e-6;
constexpr Turn kLastTurn = Turn{1} << 62;

bool is_on_earth(Point point) { return std::abs(point.x) < 1e8 && std::abs(point.y) < 1e8; }

bool is_on(const Graph& graph, const Spot& spot) {
  return is_on_earth(spot.at) && (spot.vertex == kNoVertex || spot.vertex < graph.size());
}

}  // namespace

double length_of(std::span<const Passage> passages) {
  double length = 0;
  for (const Passage& passage : passages) length += passage.length();
  return length;
}

bool Intent::outranks(const Intent& other) const {
  return std::tuple(!is_under_way(), set_out, robot) <
         std::tuple(!other.is_under_way(), other.set_out, other.robot);
}

void Intent::move_to(Point place) {
  Passage& first = passages.front();
  if (distance(place, first.from.at) < kSameSpot) return;
  first.from.at = place;
  here = {place, kNoVertex, first.to.zone != 0 ? first.to.zone : first.from.zone};
}

bool Intent::joins(std::span<const Passage> more) const {
  return !more.empty() && distance(more.front().from.at, head().at) < kSameSpot;
}

bool Intent::is_sound(const Graph& graph) const {
  const auto is_within = [](auto value, double least, double most) {
    return static_cast<double>(value) >= least && static_cast<double>(value) <= most;
  };
  return is_within(reach, 0, 1e4) && is_within(speed, 1e-9, 1e6) && is_within(lookahead, 0, 1e9) &&
         is_within(braking, 0, 1e9) && is_within(stood, 0, 1e15) && last_turn < kLastTurn &&
         is_within(forecast.behind_stall, 0, 1e3) && is_on(graph, here) &&
         is_on_earth(goal.value_or(Point{})) && std::ranges::all_of(forecast.corners, is_on_earth) &&
         is_chain(passages, graph);
}

bool is_chain(std::span<const Passage> passages, const Graph& graph) {
  const auto is_sound = [&](const Passage& passage) {
    return is_on(graph, passage.from) && is_on(graph, passage.to) && passage.turn < kLastTurn;
  };
  const auto breaks = [](const Passage& a, const Passage& b) {
    return a.turn >= b.turn || distance(a.to.at, b.from.at) >= kSameSpot;
  };
  return std::ranges::all_of(passages, is_sound) &&
         std::ranges::adjacent_find(passages, breaks) == passages.end();
}

const Intent* find_in(View view, std::optional<RobotId> robot) {
  const auto found = robot ? std::ranges::find(view, *robot, &Intent::robot) : view.end();
  return found == view.end() ? nullptr : *found;
}

TurnCounter::TurnCounter(Tick now, const Intent& decider, View others) {
  constexpr Turn kTurnsInATick = Turn{1} << 20;
  constexpr std::int64_t kLongestWait = 255;
  last_ = (now.value * kTurnsInATick) +
          (std::max<std::int64_t>(0, kLongestWait - decider.stood) * (kTurnsInATick / 2 / kLongestWait));
  last_ = std::max(last_, decider.last_turn);
  for (const Intent* other : others) last_ = std::max(last_, other->last_turn);
}

void advise(std::vector<Advice>& advice, RobotId robot, Passage passage, TurnCounter& turns) {
  auto own = std::ranges::find(advice, robot, &Advice::robot);
  if (own == advice.end()) own = advice.insert(own, {robot, {}});
  passage.turn = turns.next();
  own->passages.push_back(passage);
}

}  // namespace fleetpact::discof::plane
