// Tries every way in which promises, late mail and a restart can come together round one vacant cell.
#include "protocol/safety/grid_guard.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "protocol/safety/right_of_way.hpp"
#include "tests/protocol/choices.hpp"

namespace fleetpact {
namespace {

constexpr Cell kMiddle{1, 1};
constexpr std::uint32_t kRivals = 3;

/// Three guards round the middle cell.
class Crossroads {
 public:
  static constexpr int kRounds = 2;

  explicit Crossroads(Tick start) : tick_(start) {
    setting_.rounds = kRounds;
    for (std::uint32_t robot = 0; robot < kRivals; ++robot)
      guards_.emplace_back(RobotId{robot}, Epoch{}, setting_);
  }

  bool redates = false;  ///< A flaw: late mail passes for this tick's.

  void restart(std::uint32_t robot, Epoch epoch) {
    guards_[robot] = GridGuard(RobotId{robot}, epoch, setting_);
  }

  /// Runs a tick, and returns how many robots enter the middle. `act` makes each one's choice, and `delay`
  /// says how many ticks late a packet is.
  int step(const auto& act, const auto& delay) {
    int entering = 0;
    for (Round round{0}; round.value <= kRounds; ++round) {
      for (std::uint32_t robot = 0; robot < kRivals; ++robot) {
        GridGuard& guard = guards_[robot];
        if (round == Round{0}) {
          guard.sense(senses_of(robot));
          act(robot, guard);
        } else {
          std::vector<Packet> inbox = std::exchange(coming_[{time_of(round), robot}], {});
          for (Packet& packet : inbox) packet.sent = redates ? tick_ : packet.sent;
          guard.receive(round, inbox);
        }
        Effects effects;
        guard.speak(round, effects);
        entering += effects.motion ? 1 : 0;
        for (const Effects::Transmission& sent : effects.transmissions) {
          for (std::uint32_t to = 0; to < kRivals; ++to) {
            if (to == robot || sent.to.value_or(RobotId{to}) != RobotId{to}) continue;
            coming_[{time_of(round) + 1 + (kRounds * delay()), to}].push_back(
                {RobotId{robot}, {}, tick_, sent.message, round});
          }
        }
      }
    }
    ++tick_;
    return entering;
  }

  static Cell cell_of(std::uint32_t robot) { return kMiddle + kDirections[robot]; }

 private:
  std::int64_t time_of(Round round) const { return (tick_.value * kRounds) + round.value; }

  Senses senses_of(std::uint32_t robot) const {
    Senses senses;
    senses.tick = tick_;
    senses.pose = {centre_of(cell_of(robot))};
    for (std::uint32_t other = 0; other < kRivals; ++other) {
      if (other != robot) senses.bodies.push_back({RobotId{other}, {centre_of(cell_of(other))}, {}, nullptr});
    }
    return senses;
  }

  Setting setting_;
  Tick tick_;
  std::vector<GridGuard> guards_;
  std::map<std::pair<std::int64_t, std::uint32_t>, std::vector<Packet>> coming_;
};

/// The most robots that ever enter at once. Two ticks of promises are followed by one in which two or three
/// want the cell. A restart has `epoch`.
int most_entering(Epoch epoch) {
  int most = 0;
  test::Choices choices;
  do {
    Crossroads roads(Tick{choices.choose(4)});
    int promises = 2;
    int restarts = 1;
    int delays = 1;
    const auto delay = [&] { return choices.spend(delays, 4); };
    for (int tick = 0; tick < 3; ++tick) {
      if (const int robot = choices.spend(restarts, kRivals + 1)) roads.restart(robot - 1, epoch);
      const auto abstainer = static_cast<std::uint32_t>(tick == 2 ? choices.choose(kRivals + 1) : 0);
      const auto act = [&](std::uint32_t robot, GridGuard& guard) {
        if (tick < 2 && choices.spend(promises, 2) == 1) guard.promise(kMiddle, 2);
        guard.choose(tick == 2 && robot != abstainer ? kMiddle : Crossroads::cell_of(robot));
      };
      most = std::max(most, roads.step(act, delay));
    }
  } while (most < 2 && choices.next());
  return most;
}

TEST_CASE("no promise, however late, lets two robots into a cell, even if one restarts while it stands") {
  CHECK(most_entering(Epoch{1}) == 1);
}

TEST_CASE("the search catches a restarted robot that takes itself to have promised nothing") {
  CHECK(most_entering(Epoch{0}) == 2);
}

TEST_CASE("a pass is void after its tick, or the owner and the one that it passed to would both go") {
  // Robot 0 is first in line in ticks 3 and 4.
  Crossroads roads(Tick{3});
  roads.redates = GENERATE(false, true);
  const auto late = [] { return 1; };
  const auto pass = [](std::uint32_t robot, GridGuard& guard) {
    guard.choose(Crossroads::cell_of(robot));
    guard.expect(RobotId{1}, kMiddle, {});
  };
  roads.step(pass, late);
  CHECK(roads.step([](std::uint32_t /*robot*/, GridGuard& guard) { guard.choose(kMiddle); }, late) ==
        (roads.redates ? 2 : 1));
}

TEST_CASE("a promise that comes a tick late still lets the next in line go without asking") {
  Crossroads roads(Tick{0});
  const auto late = [] { return 1; };
  const auto promise = [](std::uint32_t robot, GridGuard& guard) {
    if (robot != 0) guard.promise(kMiddle, 3);
  };
  roads.step(promise, late);
  const auto go = [](std::uint32_t robot, GridGuard& guard) {
    guard.choose(robot == 0 ? kMiddle : Crossroads::cell_of(robot));
  };
  // Robot 0 is not first in line in any of these ticks.
  for (int tick = 1; tick <= 3; ++tick) CHECK(roads.step(go, late) == 1);
  roads.step(go, late);
  CHECK(roads.step(go, late) == 0);
}

TEST_CASE("the robots round a cell have distinct places in line, and each comes first in time") {
  const int steps = GENERATE(range(0, 5 * 5 * 5 * 5));
  std::vector<Sighting> bodies;
  for (int side = 0, code = steps; side < 4; ++side, code /= 5)
    bodies.push_back(
        {static_cast<RobotId>(side), kMiddle + kDirections[side], static_cast<std::uint8_t>(code % 5)});
  std::set<RobotId> firsts;
  bool are_distinct = true;
  for (Tick tick; tick < Tick{64}; ++tick) {
    std::set<int> places;
    for (const Sighting& body : bodies) places.insert(place_in_line(body, kMiddle, tick));
    are_distinct = are_distinct && places.size() == bodies.size();
    firsts.insert(
        first_in_line(kMiddle, tick, bodies[0], bodies, [](const Sighting&) { return true; })->robot);
  }
  CHECK(are_distinct);
  CHECK(firsts.size() == bodies.size());
}

}  // namespace
}  // namespace fleetpact
