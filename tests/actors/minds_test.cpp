#include "actors/minds.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "actors/round_trip.hpp"

namespace fleetpact {
namespace {

using Lives = std::multiset<std::int64_t>;

/// Is listed by its epoch while it lives. It asks to be woken in the round that counts its calls.
class CountingMind final : public Mind {
 public:
  CountingMind(Lives& lives, Epoch epoch) : lives_(lives), entry_(lives.insert(epoch.value)) {}
  ~CountingMind() override { lives_.erase(entry_); }

  void sense(const Senses& /*senses*/, Effects& effects) override { effects.wake = ++calls_; }
  void hear(Round /*round*/, std::span<const Packet> /*inbox*/, Effects& /*effects*/) override {
    throw std::domain_error("deaf");
  }

 private:
  Lives& lives_;
  Lives::iterator entry_;
  Round calls_;
};

struct Counting final : Method {
  std::unique_ptr<Mind> robot(RobotId /*id*/, const Mission& /*mission*/, Epoch epoch) const override {
    if (epoch.value < 0) throw std::range_error("unborn");
    return std::make_unique<CountingMind>(lives, epoch);
  }
  std::unique_ptr<Mind> arbiter(Epoch /*epoch*/) const override { return nullptr; }

  mutable Lives lives;
};

TEST_CASE("actors and plain objects keep minds alike") {
  const RobotId a{0};
  const RobotId b{1};
  const Counting method;
  const std::vector<Mission> missions(3);
  std::unique_ptr<Minds> minds = GENERATE(&supervised_actors, &plain_objects)({method, missions});
  const Senses senses;
  const auto calls_of = [&](RobotId id, Round round = {}) {
    Effects effects;
    minds->call(id, {round, &senses, {}, &effects});
    return effects.wake.value().value;
  };
  REQUIRE(minds->start(a, Epoch{0}));
  REQUIRE(minds->start(b, Epoch{0}));
  CHECK(calls_of(a) == 1);
  CHECK(calls_of(b) == 1);

  SECTION("a crash destroys a mind, and the next life remembers nothing") {
    minds->crash(a);
    CHECK(method.lives == Lives{0});
    REQUIRE(minds->start(a, Epoch{7}));
    CHECK(method.lives == Lives{0, 7});
    CHECK(calls_of(a) == 1);
  }
  SECTION("what a mind throws reaches the caller") {
    CHECK_THROWS_AS(calls_of(a, Round{1}), std::domain_error);
  }
  SECTION("so does what its making throws") {
    CHECK_THROWS_AS(minds->start(RobotId{2}, Epoch{-1}), std::range_error);
  }
  SECTION("a method need not have an arbiter") { CHECK_FALSE(minds->start(kArbiter, Epoch{0})); }

  CHECK(calls_of(b) == 2);
  minds.reset();
  CHECK(method.lives.empty());
}

TEST_CASE("the yardstick makes every round trip") { CHECK(bare_round_trips(100) == 100); }

}  // namespace
}  // namespace fleetpact
