#include "protocol/safety/base_guard.hpp"

#include <catch2/catch.hpp>

#include "geometry/hash.hpp"

namespace fleetpact {
namespace {

const SafetyMargins& margins() {
  static const SafetyMargins kMargins({.radius = 0.38, .speed = 1}, 0.1);
  return kMargins;
}

constexpr RobotId kA{0};
constexpr RobotId kB{1};

/// Two robots that face each other on the x axis. Each is 0.5 m wide to either side.
struct Pair {
  Pair() {
    a.hold(line_through({{0, 0}}));
    b.hold(line_through({{3, 0}}));
    open(0);
  }

  void open(std::int64_t tick, bool b_is_abandoned = false) {
    a.open(Tick{tick}, {0, 0}, {{kB, {3, 0}, margins(), b_is_abandoned}});
    b.open(Tick{tick}, {3, 0}, {{kA, {0, 0}, margins()}});
  }
  void a_asks() { a.receive(kB, b.answer(kA, {}, {}, a.ask().value()).value()); }
  void b_asks() { b.receive(kA, a.answer(kB, {}, {}, b.ask().value()).value()); }

  BaseGuard a{kA, {}, margins()};
  BaseGuard b{kB, {}, margins()};
};

auto about(double metres) { return Approx(metres).margin(1e-3); }

TEST_CASE_METHOD(Pair, "a neighbour consents as far as a claim is clear of its base") {
  b.hold(line_through({{3, 0}, {2.5, 0}}));
  a.claim(line_through({{0, 0}, {2, 0}}));
  CHECK_FALSE(a.settle());
  a_asks();
  const BaseGuard::Outcome outcome = a.settle().value();
  CHECK(outcome.length == about(1.5));
  CHECK(outcome.objectors == std::vector{kB});
}

TEST_CASE_METHOD(Pair, "of two claims that meet, the lower id's stands, whoever is heard first") {
  a.claim(line_through({{0, 0}, {1.5, 0}}));
  b.claim(line_through({{3, 0}, {1.5, 0}}));
  if (GENERATE(true, false)) {
    a_asks();
    b_asks();
  } else {
    b_asks();
    a_asks();
  }
  CHECK(a.settle().value().length == about(1.5));
  CHECK(b.settle().value().length == about(0.5));
}

TEST_CASE_METHOD(Pair, "a claim that passes a neighbour does not let that one drive along beside it") {
  const Point start{2.2, 0.6};
  b.hold(line_through({start}));
  a.open(Tick{1}, {0, 0}, {{kB, start, margins()}});
  b.open(Tick{1}, start, {{kA, {0, 0}, margins()}});
  a.claim(line_through({{0, 0}, {2.4, 0}}));
  a_asks();
  b.claim(line_through({start, {1, 0.6}}));
  b_asks();
  CHECK(a.settle().value().length == about(1.4));
  CHECK(b.settle().value().length == about(0));
}

TEST_CASE_METHOD(Pair, "a neighbour is asked just where a claim enters its bound") {
  const double end = GENERATE(2.5, 1.5);
  a.open(Tick{1}, {0, 0}, {{kB, {3, 0}, margins(), false, {{{{3, 0}, {end, 0}}, 0.5, true}}}});
  a.claim(line_through({{0, 0}, {1, 0}}));
  CHECK(a.ask().has_value() == (end < 2));
}

TEST_CASE_METHOD(Pair, "silence is no consent, unless the neighbour's vehicle is abandoned") {
  a.claim(line_through({{0, 0}, {1, 0}}));
  const bool is_abandoned = GENERATE(true, false);
  open(100, is_abandoned);
  CHECK(a.settle().value().length == (is_abandoned ? 1 : 0));
}

TEST_CASE_METHOD(Pair, "a robot that has restarted keeps its whole sphere") {
  b = {kB, Epoch{1}, margins()};
  open(1);
  a.claim(line_through({{0, 0}, {1, 0}}));
  a_asks();
  CHECK(a.settle().value().length == 0);
}

TEST_CASE_METHOD(Pair, "a consent counts only for the claim and the life that asked") {
  a.claim(line_through({{0, 0}, {0, 1}}));
  const BaseGuard::Consent old = b.answer(kA, {}, {}, a.ask().value()).value();
  a.claim(line_through({{0, 0}, {2.5, 0}}));
  a.receive(kB, old);
  a.receive(kB, {Epoch{7}, a.ask().value().serial, 2.5});
  CHECK_FALSE(a.settle());
  CHECK_FALSE(b.answer(kA, {}, Tick{1}, a.ask().value()));
}

TEST_CASE_METHOD(Pair, "a claim ends where the mind's new way leaves it") {
  a.claim(line_through({{0, 0}, {0, 1}, {0, 2}}));
  a_asks();
  a.keep_to(line_through({{0, 0}, {0, 1.25}, {-5, 1.25}}), 6);
  CHECK(a.settle().value().length == about(1.25));
}

/// A robot whose messages are lost, repeated and overtaken, and whose vehicle never moves on.
struct Claimant {
  RobotId id;
  Path base;
  BaseGuard guard{id, {}, margins()};
  Path wanted{};
  std::vector<std::pair<Tick, BaseGuard::Ask>> asked{};
};

double gap_between(const Path& a, const Path& b) {
  double least = kInfinity;
  for (const SweptPiece& own : sweep(Shape::disc(margins().width()), a)) {
    for (const SweptPiece& other : sweep(Shape::disc(margins().width()), b))
      least = std::min(least, gap(own.space, other.space));
  }
  return least;
}

TEST_CASE("bases never meet, in whatever order asks and consents arrive") {
  int near_misses = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random dice(seed);
    std::vector<Claimant> robots;
    for (std::uint32_t id = 0; id < 3; ++id)
      robots.push_back({RobotId{id}, line_through({direction_of(2.0 * id)})});
    std::vector<std::tuple<std::size_t, RobotId, BaseGuard::Consent>> consents;
    for (Tick tick; tick < Tick{40}; ++tick) {
      for (Claimant& own : robots) {
        std::vector<BaseGuard::Neighbour> others;
        for (const Claimant& other : robots) {
          if (&other != &own) others.push_back({other.id, other.base.poses().front().position, margins()});
        }
        own.guard.open(tick, own.base.poses().front().position, others);
        if (const auto outcome = own.guard.settle())
          own.base = own.base.then(own.wanted.slice(0, outcome->length));
        own.guard.hold(own.base);
        if (!own.guard.has_a_claim() && own.base.length() < 1.3) {
          const Point end = own.base.poses().back().position;
          own.guard.claim(own.wanted = line_through({end, end + (0.7 * direction_of(7 * dice.unit()))}));
        }
        if (const auto ask = own.guard.ask()) own.asked.emplace_back(tick, *ask);
      }
      for (int event = 0; event < 20; ++event) {
        const std::size_t from = dice.below(3U);
        Claimant& to = robots[dice.below(3U)];
        const auto& asked = robots[from].asked;
        const auto& [sent, ask] =
            asked[asked.size() - 1 - dice.below(std::min<std::size_t>(3, asked.size()))];
        if (const auto consent = to.guard.answer(robots[from].id, {}, sent, ask))
          consents.emplace_back(from, to.id, *consent);
        if (consents.empty()) continue;
        const auto& [asker, giver, consent] =
            consents[consents.size() - 1 - dice.below(std::min<std::size_t>(8, consents.size()))];
        robots[asker].guard.receive(giver, consent);
      }
    }
    for (std::size_t at = 0; at < 3; ++at) {
      const double apart = gap_between(robots[at].base, robots[(at + 1) % 3].base);
      CAPTURE(seed);
      REQUIRE(apart > -1e-5);
      near_misses += apart < 1e-3 ? 1 : 0;
    }
  }
  CHECK(near_misses > 100);
}

}  // namespace
}  // namespace fleetpact
