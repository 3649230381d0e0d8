#include "protocol/arbitration/consensus.hpp"

#include <catch2/catch.hpp>

#include "geometry/hash.hpp"
#include "protocol/arbitration/relay.hpp"

namespace fleetpact {
namespace {

using Sum = Consensus<int, int>;
constexpr std::int64_t kPatience = 60;

/// Robots in a row, each in range of the next. Each reports ten times its number; a verdict is their sum.
class Row {
 public:
  Row(std::uint32_t size, double loss, std::uint64_t seed) : loss_(loss), random_(seed), verdicts_(size) {
    for (std::uint32_t at = 0; at < size; ++at)
      members_.emplace_back(RobotId{at}, Epoch{}, ConsensusTiming{1, kPatience});
  }

  void propose(std::uint32_t at, std::int64_t priority, const std::vector<RobotId>& called) {
    members_[at].propose({priority, RobotId{at}}, report_of(at));
    members_[at].call(called);
  }

  /// The verdict that each robot ends with, or 0. None is left with an open promise.
  std::vector<int> settle() {
    for (; now_ < 8 * kPatience; ++now_) {
      std::vector<Effects> spoken;
      for (std::uint32_t at = 0; at < members_.size(); ++at) spoken.push_back(speak(at));
      for (std::uint32_t at = 1; at < members_.size(); ++at) {
        hear(at, spoken[at - 1]);
        hear(at - 1, spoken[at]);
      }
    }
    for (const Sum& member : members_) CHECK_FALSE(member.promised());
    return verdicts_;
  }

 private:
  static int report_of(std::uint32_t at) { return static_cast<int>(at + 1) * 10; }

  Effects speak(std::uint32_t at) {
    Sum& member = members_[at];
    member.set_time(Tick{now_}, Round{0});
    if (member.ready()) {
      verdicts_[at] = 0;
      for (const auto& [robot, report] : member.reports()) verdicts_[at] += report;
      member.conclude(verdicts_[at]);
    }
    Effects effects;
    member.speak(effects);
    return effects;
  }

  void hear(std::uint32_t at, const Effects& spoken) {
    if (spoken.transmissions.empty() || random_.unit() < loss_) return;
    const Packet packet{{}, {}, Tick{now_}, spoken.transmissions.front().message};
    Sum& member = members_[at];
    if (const auto invitation = member.invitation(packet)) member.promise(invitation->ballot, report_of(at));
    if (const auto outcome = member.receive(packet)) verdicts_[at] = outcome->verdict;
  }

  double loss_;
  Random random_;
  std::int64_t now_ = 0;
  std::vector<Sum> members_;
  std::vector<int> verdicts_;
};

TEST_CASE("those who are called agree over three hops, through loss, and the rest hear nothing") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Row row(6, 0.3, seed);
    row.propose(0, 1, {RobotId{1}, RobotId{2}, RobotId{3}});
    CHECK(row.settle() == std::vector{100, 100, 100, 100, 0, 0});
  }
}

TEST_CASE("of two rival proposals the greater gets through") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Row row(4, 0.2, seed);
    row.propose(0, 1, {RobotId{1}, RobotId{2}});
    row.propose(3, 2, {RobotId{0}, RobotId{1}, RobotId{2}});
    const std::vector<int> verdicts = row.settle();
    CHECK(verdicts == std::vector{100, 100, 100, 100});
  }
}

TEST_CASE("a verdict does not speak for a robot that is out of reach") {
  Row row(4, 0, 0);
  row.propose(0, 1, {RobotId{1}, RobotId{3}});
  CHECK(row.settle() == std::vector{30, 30, 0, 0});
}

TEST_CASE("a robot does not join a ballot twice, however long others repeat it") {
  const auto call_of = [](std::uint32_t proposer, std::int64_t priority) {
    Sum sum(RobotId{proposer}, {}, {});
    sum.propose({priority, RobotId{proposer}}, 0);
    sum.call({RobotId{9}});
    Effects effects;
    sum.speak(effects);
    return Packet{RobotId{proposer}, {}, {}, effects.transmissions.at(0).message};
  };
  Sum follower(RobotId{9}, {}, {});
  for (const Packet& call : {call_of(0, 1), call_of(1, 2)})
    follower.promise(follower.invitation(call).value().ballot, 0);
  follower.set_time(Tick{100}, Round{0});
  Effects effects;
  follower.speak(effects);
  REQUIRE_FALSE(follower.promised());
  CHECK_FALSE(follower.invitation(call_of(0, 1)));
  CHECK(follower.invitation(call_of(0, 3)));
}

TEST_CASE("a relay passes each notice on once, for as many hops as it asks, and keeps the newest") {
  Relay<int> origin(RobotId{0}, Epoch{1});
  Relay<int> near(RobotId{1}, {});
  Relay<int> far(RobotId{2}, {});
  origin.post(7, 2);
  const Relay<int>::Notice first = origin.take_outgoing().at(0);
  CHECK(near.receive(first));
  CHECK_FALSE(near.receive(first));
  CHECK(far.receive(near.take_outgoing().at(0)));
  CHECK(near.take_outgoing().empty());
  CHECK(far.take_outgoing().empty());

  Relay<int> restarted(RobotId{0}, Epoch{2});
  restarted.post(8, 1);
  CHECK(near.receive(restarted.take_outgoing().at(0)));
  origin.post(9, 1);
  CHECK_FALSE(near.receive(origin.take_outgoing().at(0)));
  CHECK(*near.from(RobotId{0}) == 8);
}

}  // namespace
}  // namespace fleetpact
