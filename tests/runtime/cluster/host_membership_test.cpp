#include "runtime/cluster/host_membership.hpp"

#include <catch2/catch.hpp>
#include <set>

namespace fleetpact::hosts {
namespace {

using Hosts = std::vector<HostIndex>;
constexpr int kPatience = 10;

/// Three hosts that answer every call, but for those that are silent.
struct ThreeHosts {
  ThreeHosts() {
    pass(1);
    REQUIRE(membership.admit() == Hosts{0, 1, 2});
  }

  void pass(int beats) {
    for (; beats > 0; --beats) {
      membership.beat();
      for (HostIndex host = 0; host < 3; ++host) {
        for (HostIndex peer = 0; peer < 3; ++peer) {
          LastHeard& heard = last_heard[host][peer];
          const bool lost = silent.contains(peer) || cut.contains({peer, host});
          heard = lost ? LastHeard{heard.term, heard.beats_ago + 1} : LastHeard{term(peer), 0};
        }
        if (!silent.contains(host)) membership.heard(host, Pulse{term(host), 0, last_heard[host]});
      }
    }
  }
  Term term(HostIndex host) const { return membership.members()[host].term; }

  HostMembership membership{{"a", "b", "c"}, kPatience};
  std::set<HostIndex> silent;
  std::set<std::pair<HostIndex, HostIndex>> cut;  ///< From, to.
  std::vector<std::vector<LastHeard>> last_heard{3, std::vector<LastHeard>(3)};
};

TEST_CASE_METHOD(ThreeHosts,
                 "a silent host alone is lost, is waited for a while, and may come back later still") {
  silent = {0};
  pass(kPatience);
  CHECK(membership.take_losses().empty());
  pass(3 * kPatience);
  CHECK(membership.take_losses() == Hosts{0});
  CHECK_FALSE(membership.is_given_up(0));
  pass(5 * kPatience);
  CHECK(membership.is_given_up(0));

  membership.heard(0, Pulse{0, 0, last_heard[0]});
  CHECK(membership.admit().empty());  // That was its former self.
  silent.clear();
  pass(1);
  CHECK(membership.admit() == Hosts{0});
}

TEST_CASE_METHOD(ThreeHosts,
                 "of hosts that cannot hear each other, the worst connected goes until they can") {
  cut = {{0, 1}, {2, 0}};
  pass(3 * kPatience);
  CHECK(membership.take_losses() == Hosts{0});
  CHECK(membership.members()[0].trouble == "lost touch with host b");
  CHECK(membership.admit().empty());
  cut.clear();
  pass(1);
  CHECK(membership.admit() == Hosts{0});
}

TEST_CASE_METHOD(ThreeHosts, "a host that has forgotten the run is lost at once, and is set up just once") {
  CHECK_FALSE(membership.heard(1, Vacancy{0}));
  CHECK(membership.take_losses() == Hosts{1});
  CHECK_FALSE(membership.heard(1, Vacancy{0}));
  CHECK_FALSE(membership.heard(1, Vacancy{1, true}));
  CHECK(membership.heard(1, Vacancy{1}));
  CHECK_FALSE(membership.heard(1, Vacancy{1}));
}

TEST_CASE_METHOD(ThreeHosts, "answers are no progress unless rounds were run") {
  pass(7);
  CHECK(membership.stillness() == 8);
  membership.heard(2, Pulse{0, 1, last_heard[2]});
  CHECK(membership.stillness() == 0);
}

}  // namespace
}  // namespace fleetpact::hosts
