#include "runtime/agents/sim/trial.hpp"
#include "tests/runtime/agents/hall.hpp"

namespace fleetpact::agents {
namespace {

using Catch::Contains;

/// Runs a mind that is shown something else than its agent sees.
class DeceivedMind final : public Mind {
 public:
  using Deceit = std::function<void(vehicle::AnchoredReport&)>;

  DeceivedMind(std::unique_ptr<Mind> mind, Deceit deceit)
      : mind_(std::move(mind)), deceit_(std::move(deceit)) {}

  void sense(const Senses& senses, Effects& effects) override {
    senses_ = senses;
    report_ = *std::any_cast<const vehicle::AnchoredReport*>(senses.from_body);
    deceit_(report_);
    senses_.from_body = static_cast<const vehicle::AnchoredReport*>(&report_);
    mind_->sense(senses_, effects);
  }
  void hear(Round round, std::span<const Packet> inbox, Effects& effects) override {
    mind_->hear(round, inbox, effects);
  }
  void set_mission(const Mission& mission) override { mind_->set_mission(mission); }

 private:
  std::unique_ptr<Mind> mind_;
  Deceit deceit_;
  Senses senses_;
  vehicle::AnchoredReport report_;
};

/// Alters the mind of robot r0.
struct Altered final : Method {
  Altered(std::shared_ptr<const Method> given, DeceivedMind::Deceit how)
      : method(std::move(given)), deceit(std::move(how)) {}

  std::unique_ptr<Mind> robot(RobotId id, const Mission& mission, Epoch epoch) const override {
    std::unique_ptr<Mind> mind = method->robot(id, mission, epoch);
    if (id != id_of("r0")) return mind;
    return std::make_unique<DeceivedMind>(std::move(mind), deceit);
  }
  std::unique_ptr<Mind> arbiter(Epoch epoch) const override { return method->arbiter(epoch); }

  std::shared_ptr<const Method> method;
  DeceivedMind::Deceit deceit;
};

const std::vector<Point> kCrossing{{2, 6}, {14, 6.4}, {8, 1}, {8.4, 11}};

TEST_CASE("agents cross under each method and arbiter, though their clocks differ and mail is lost") {
  Scenario scenario = hall(kCrossing);
  scenario.method = GENERATE("precedence", "discof");
  scenario.setting.arbiter = GENERATE(ArbiterKind::local, ArbiterKind::central, ArbiterKind::hybrid);
  const double loss = GENERATE(0.0, 0.2);
  CAPTURE(scenario.method, scenario.setting.arbiter, loss);
  TestFleet fleet(scenario);
  fleet.network = {.loss = loss, .repeats = loss, .jitter = loss / 4};
  fleet.hosts[1].clock_rate = 1.02;
  for (std::size_t robot = 0; robot < 4; ++robot)
    fleet.post(3, scenario.robots[robot].name, kCrossing[robot ^ 1U]);
  for (std::size_t robot = 0; robot < 4; ++robot) CHECK(fleet.arrives(robot, kCrossing[robot ^ 1U]));
  fleet.wait(2);
  CHECK(fleet.row(0, 2).status.has_arrived);
}

TEST_CASE("agents drive round a robot whose agent died under way, and it goes on when that is back") {
  Scenario scenario = hall({{2, 6}, {14, 6}});
  scenario.method = GENERATE("precedence", "discof");
  CAPTURE(scenario.method);
  TestFleet fleet(scenario);
  fleet.post(0, "r0", {14, 6});
  REQUIRE(fleet.comes_to([&] { return fleet.vehicles[0].model.at.x > 5; }));
  fleet.hosts[0].agent.reset();
  fleet.post(1, "r1", {2, 6});
  CHECK(fleet.arrives(1, {2, 6}));
  CHECK_FALSE(fleet.row(1, 0).is_reachable);
  fleet.start(fleet.hosts[0]);
  CHECK(fleet.arrives(0, {14, 6}));
}

TEST_CASE("without the broker vehicles stop at the ends of their bases, and with it they go on") {
  TestFleet fleet(hall({{2, 3}, {2, 9}}));
  fleet.post(0, "r0", {14, 3});
  REQUIRE(fleet.comes_to([&] { return fleet.vehicles[0].model.at.x > 3; }));
  fleet.restart_broker(20);
  fleet.wait(15);
  CHECK(fleet.vehicles[0].model.at.x < 5.5);
  CHECK_THAT(fleet.row(0, 0).status.reason, Contains("no connection to the broker"));
  fleet.post(0, "r1", {14, 9});
  CHECK(fleet.arrives(0, {14, 3}));
  CHECK(fleet.arrives(1, {14, 9}));
}

TEST_CASE("an agent that has lost track of a vehicle waits until an operator removes it") {
  TestFleet fleet(hall({{2, 3}, {8, 3}}));
  fleet.tell(0, [](Agent& agent) { CHECK_THROWS_WITH(agent.remove("r1"), Contains("is up")); });
  fleet.hosts[1].agent.reset();
  fleet.vehicles[1].loss = 1;
  fleet.vehicles[1].model.at = {8, 50};
  fleet.restart_broker(1);
  fleet.start(fleet.hosts[0]);
  fleet.wait(10);
  fleet.post(0, "r0", {8, 3});
  fleet.wait(10);
  CHECK(fleet.metres_driven == 0);
  CHECK_THAT(fleet.row(0, 0).status.reason, Contains("nobody knows where the vehicle of robot 'r1' is"));
  fleet.tell(0, [](Agent& agent) { agent.remove("r1"); });
  CHECK(fleet.arrives(0, {8, 3}));
  CHECK(fleet.hosts[0].agent->robots().size() == 1);
}

TEST_CASE("an anchor counts once it has been echoed, and a connection only while echoes keep up") {
  const vehicle::Anchor anchor{line_through({{0, 0}, {1, 0}})};
  EchoLog echoes(0);
  echoes.note(1, anchor, 2);
  CHECK(echoes.usable(2.5).empty());
  echoes.hear_echo(1, 2.6);
  CHECK(echoes.usable(2.61).empty());
  echoes.note(2, anchor, 3);
  CHECK(echoes.usable(3).size() == 2);
  CHECK_FALSE(echoes.is_late(4.9));
  CHECK(echoes.is_late(5.1));

  EchoLog unused(0);
  unused.note(1, anchor, 60);
  CHECK(unused.is_late(60));
}

TEST_CASE("an agent asks for the frequent positions of just the vehicles that are near") {
  TestFleet fleet(hall({{2, 2}, {6, 2}, {40, 2}}, {44, 6}));
  Simulation::Host& host = fleet.hosts[0];
  CHECK(host.nearby == std::vector<std::string>{"model/r1"});
  fleet.post(0, "r0", {38, 4});
  REQUIRE(fleet.arrives(0, {38, 4}));
  CHECK(host.nearby == std::vector<std::string>{"model/r2"});
}

TEST_CASE("mail between agents does not grow with the fleet") {
  const auto bytes_each = [](int columns) {
    std::vector<Point> starts;
    for (int at = 0; at < 2 * columns; ++at)
      starts.push_back({4 + (8.0 * (at % columns)), at < columns ? 2.0 : 10.0});
    Scenario scenario = hall(starts, {8.0 * columns, 12});
    for (Mission& robot : scenario.robots)
      robot.goals = {{robot.start.position.x, 12 - robot.start.position.y}};
    TestFleet fleet(scenario);
    for (Simulation::Host& host : fleet.hosts) host.bytes_mailed = 0;
    fleet.wait(10);
    double bytes = 0;
    for (const Simulation::Host& host : fleet.hosts) bytes += static_cast<double>(host.bytes_mailed);
    return bytes / (2 * columns);
  };
  const double few = bytes_each(5);
  CHECK(few > 0);
  CHECK(bytes_each(25) <= 1.5 * few);
}

TEST_CASE("chaos finds no fault in agents, and a seed replays a run") {
  double metres = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const TrialResult result = run_trial(seed, methods());
    CAPTURE(seed);
    CHECK((result.collision + result.broken_promise).empty());
    if (seed <= 5) CHECK(run_trial(seed, methods()) == result);
    metres += result.metres_driven;
  }
  CHECK(metres > 1000);
}

TEST_CASE("the same runs catch an agent that skips a consent") {
  // It still keeps clear of where each vehicle is seen.
  const auto asks_nobody = [](vehicle::AnchoredReport& report) {
    for (BaseGuard::Neighbour& other : report.neighbours) other.is_abandoned = true;
  };
  const TrialOptions options{
      .alter = [&](auto method) { return std::make_shared<Altered>(std::move(method), asks_nobody); }};
  std::uint64_t seed = 1;
  while (seed <= 100 && run_trial(seed, methods(), options).collision.empty()) ++seed;
  CHECK(seed <= 100);
}

}  // namespace
}  // namespace fleetpact::agents
