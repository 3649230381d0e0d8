// Real nodes on threads of this process, over loopback.
#include <catch2/catch.hpp>
#include <future>
#include <thread>

#include "runtime/cluster/deployment.hpp"
#include "runtime/cluster/node.hpp"
#include "runtime/live/serve.hpp"
#include "runtime/record/codecs.hpp"
#include "tests/runtime/scripted.hpp"

namespace fleetpact::test {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;

class TestNode {
 public:
  explicit TestNode(const Script& script, NodeOptions options = {{"127.0.0.1"}})
      : registry_(scripted(script)), options_(std::move(options)) {
    start();
  }
  ~TestNode() { stop_ = true; }

  /// Where it was before, if it has run before.
  void start() {
    auto listening = std::make_shared<std::promise<Address>>();
    options_.on_listening = [listening](const Address& address) { listening->set_value(address); };
    stop_ = false;
    totals_ = std::async(std::launch::async,
                         [this, options = options_] { return serve_as_node(registry_, options, stop_); });
    std::future<Address> address = listening->get_future();
    if (address.wait_for(30s) != std::future_status::ready) totals_.get();
    options_.address = address.get();
  }
  /// It says nothing more after its present round.
  void doom() { stop_ = true; }
  NodeTotals stop() {
    doom();
    return totals_.get();
  }

  Deployment::Host host(const std::string& name) const {
    return {name,
            {options_.address, options_.key ? std::optional(public_key_of(*options_.key)) : std::nullopt}};
  }

 private:
  Registry registry_;
  NodeOptions options_;
  std::atomic<bool> stop_;
  std::future<NodeTotals> totals_;
};

Summary run_on_hosts(const Scenario& scenario, const Registry& registry, const Deployment& deployment,
                     const RunOptions& options = {}) {
  return run_in(on_hosts(deployment), scenario, registry, options);
}

/// Sends until the node answers, and returns the answer.
hosts::Envelope ask(Transport& caller, const hosts::Envelope& question) {
  for (const Instant limit = Clock::now() + 30s; Clock::now() < limit;) {
    caller.send(0, hosts::seal(question));
    for (auto answer = caller.receive(Clock::now() + 50ms); answer; answer = caller.receive({})) {
      if (hosts::Envelope envelope = hosts::unseal(*answer); envelope.run == question.run) return envelope;
    }
  }
  throw std::runtime_error("no answer");
}

TEST_CASE("nodes serve one run after another, and each is the run that one process makes") {
  const Scenario scenario = GENERATE(troubled_crowd(5, 12), slowed(troubled_crowd(5, 12)));
  Recorder alone;
  const Summary expected = timeless(run(scenario, scripted(gossip), {.observers = {&alone}}));
  TestNode a(gossip);
  TestNode b(gossip);
  TestNode c(gossip);
  Deployment deployment{{a.host("a"), b.host("b"), c.host("c")}};
  Recorder spread;
  CHECK(timeless(run_on_hosts(scenario, scripted(gossip), deployment, {.observers = {&spread}})) == expected);
  CHECK(wire::encode(spread.frames) == wire::encode(alone.frames));

  deployment.hosts[0].robots.emplace();
  deployment.hosts[2].robots = {kArbiter, RobotId{7}};
  CHECK(timeless(run_on_hosts(scenario, scripted(gossip), deployment, {.threads = 2})) == expected);
  const NodeTotals totals = a.stop();
  CHECK((totals.runs == 2 && totals.refused == 0));
}

TEST_CASE("a follower does not run into a leader whose host dies after it has passed its cell on") {
  std::function<void()> die;
  // b leads, and passes its cell to a in round 0. In tick 2 its host dies after the last round, so that the
  // other host finishes the tick and reports a's move, while b's is never commanded.
  const Script convoy = [&die](const Call& call) {
    if (call.is(0) && !call.inbox.empty()) call.step({1, 0});
    if (!call.is(1)) return;
    if (call.round != Round{0}) return die();
    call.step({1, 0});
    call.effects.broadcast(1);
    if (call.senses_at(2)) call.effects.wake_by(Round{1});
  };
  TestNode behind(convoy);
  TestNode ahead(convoy);
  die = [&ahead] { ahead.doom(); };
  Scenario scenario = drawn({"ab......"}, 5);
  scenario.setting.tick_seconds = 0.001;
  Recorder recorder;
  const Summary summary =
      run_on_hosts(scenario, scripted(convoy), {{behind.host("behind"), ahead.host("ahead")}, {}, 1},
                   {.observers = {&recorder}});
  CHECK(summary.collisions == 0);
  CHECK(recorder.frames.back().poses == std::vector<Pose>{{{2, 0}}, {{3, 0}}});
  CHECK(recorder.frames.back().crashed == std::vector{RobotId{1}});
  CHECK(summary.lost_hosts == std::vector<std::string>{"ahead"});
  CHECK(summary.pending.at(1).reason == "its host ahead stopped answering at tick 2");
}

TEST_CASE("a host that is restarted rejoins, and its robots keep just their commitments") {
  std::atomic<bool> kept = false;
  const Script script = [&kept](const Call& call) {
    if (call.senses_at(0)) call.effects.commitment = Commitment{.times = {2.5}};
    if (call.epoch > Epoch{2} && call.memory++ == 0)
      kept = call.mission.commitment == Commitment{.times = {2.5}};
    drive(call);
  };
  TestNode steady(script);
  TestNode shaky(script);
  struct Restarter : Observer {
    void observe(const Frame& frame) override {
      if (frame.tick != Tick{2}) return;
      node->stop();
      node->start();
    }
    TestNode* node = nullptr;
  } restarter;
  restarter.node = &shaky;
  Scenario scenario = drawn({"a....A", "b....B"}, 900);
  scenario.setting.lockstep = GENERATE(true, false);
  scenario.setting.tick_seconds = 0.03;
  std::string news;
  const Summary summary = run_on_hosts(
      scenario, scripted(script), {{steady.host("steady"), shaky.host("shaky")}},
      {.observers = {&restarter}, .on_news = [&news](const std::string& line) { news += line; }});
  CHECK(summary.status == Status::arrived);
  CHECK_THAT(news, Contains("host shaky was restarted") && Contains("host shaky is back"));
  if (scenario.setting.lockstep) CHECK(kept);  // In real time, tick 0 may have been skipped.
}

TEST_CASE("an accepted goal survives the restart of its robot's node, even one posted while that is down") {
  struct FixedGoals : GoalSource {
    std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override {
      places = {robots[0].position, robots[1].position};
      stop = ++ticks > 3000 || (ticks > 9 && std::ranges::all_of(robots, &RobotStatus::has_arrived));
      if (ticks == 4) node->stop();
      if (ticks == 8) node->start();
      if (ticks == 2) return {{0, Point{9, 0}}};
      if (ticks == 6) return {{1, Point{7, 1}}};
      return {};
    }
    TestNode* node = nullptr;
    int ticks = 0;
    std::vector<Point> places;
    std::atomic<bool> stop = false;
  } source;
  TestNode node(drive);
  source.node = &node;
  Scenario scenario = drawn({"a..A......", "bB........"}, 1);
  scenario.setting.lockstep = false;
  scenario.setting.tick_seconds = 0.02;
  const Registry methods = scripted(drive);
  RunState state(scenario, methods);
  const RunOptions options{.stop = &source.stop};
  const Summary summary =
      keep_up(scenario, state, *on_hosts({{node.host("n")}})(state, options), source, options);
  CHECK(source.places == std::vector<Point>{{9, 0}, {7, 1}});
  CHECK(summary.lost_hosts == std::vector<std::string>{"n"});
}

TEST_CASE("nobody is stuck on account of a host that is late, and that host is named") {
  std::promise<void> thaw;
  TestNode waiting([](const Call& call) {
    call.effects.outlook = Outlook{Outlook::Kind::stuck, call.senses.tick, "b does not answer", {}};
  });
  TestNode frozen([thawed = thaw.get_future().share()](const Call& /*call*/) { thawed.wait_for(30s); });
  Scenario scenario = drawn({"a.bA"}, 15);
  scenario.robots[1].goals.clear();
  scenario.setting.lockstep = false;
  scenario.setting.tick_seconds = 0.01;
  std::string news;
  const Summary summary = run_on_hosts(scenario, scripted(drive), {{waiting.host("w"), frozen.host("f")}},
                                       {.on_news = [&news](const std::string& line) { news += line; }});
  thaw.set_value();
  CHECK(summary.status == Status::timeout);
  CHECK_THAT(news, Contains("host f is late"));
}

TEST_CASE("a mind that throws on a node fails the run, and the node serves the next") {
  TestNode node(
      [](const Call& call) { call.senses_at(3) ? throw std::runtime_error("a\nbug") : drive(call); });
  CHECK_THROWS_MATCHES(run_on_hosts(drawn({"a....A"}, 9), scripted(drive), {{node.host("n")}}), RunFailure,
                       Catch::Message("on host n, robot a failed at tick 3: a bug"));
  CHECK(run_on_hosts(drawn({"a.A"}, 9), scripted(drive), {{node.host("n")}}).status == Status::arrived);
}

TEST_CASE("a node counts what is oversized, malformed or of another version, and goes on") {
  TestNode node(drive);
  Transport caller(std::nullopt);
  caller.dial({node.host("n").contact});
  ask(caller, {1, hosts::Call{}});
  for (const std::string& bytes :
       {std::string(kMaxMessageBytes + 1, '\0'), std::string("\xdd\xff\xff\xff\xff"), std::string(),
        std::string("\x93\x7f\x01\x90"), hosts::seal({1, hosts::Report{}})}) {
    caller.send(0, bytes);
  }
  ask(caller, {2, hosts::Call{}});
  CHECK(run_on_hosts(drawn({"a.A"}, 9), scripted(drive), {{node.host("n")}}).status == Status::arrived);
  CHECK(node.stop().refused == 5);
}

struct Keyed {
  NodeOptions options(const SecretKey& own) const {
    return {{"127.0.0.1"}, own, {public_key_of(source), public_key_of(north), public_key_of(south)}};
  }

  SecretKey source = draw_secret_key();
  SecretKey north = draw_secret_key();
  SecretKey south = draw_secret_key();
  SecretKey stranger = draw_secret_key();
  Scenario scenario = drawn({"a.A", "b.B"}, 9);
  TestNode node{drive, options(north)};
};

TEST_CASE_METHOD(Keyed, "only admitted keys get through") {
  TestNode listed(drive, options(south));
  TestNode unlisted(drive, options(stranger));
  const auto run_with = [&](const TestNode& second, const SecretKey& key, double timeout) {
    return run_on_hosts(scenario, scripted(drive), {{node.host("n"), second.host("s")}, key, timeout});
  };
  CHECK_THROWS_WITH(run_with(listed, stranger, 0.1), Contains("does not answer"));
  CHECK(run_with(listed, source, 10).status == Status::arrived);
  CHECK_THROWS_WITH(run_with(unlisted, source, 0.6), Contains("cannot both reach the other"));
  CHECK(listed.stop().runs == 1);
  CHECK(node.stop().refused > 0);
}

TEST_CASE_METHOD(Keyed, "an admitted peer can speak neither for another host nor for the conductor") {
  const Contact contact = node.host("n").contact;
  TestNode third(drive, options(stranger));
  Transport conductor(source);
  conductor.dial({contact});
  ask(conductor, {1, hosts::Call{}});
  conductor.send(
      0, hosts::seal({2, hosts::Setup{0, 0, {contact, third.host("t").contact}, {0, 1, 0}, scenario, 60}}));
  REQUIRE(std::holds_alternative<hosts::Pulse>(ask(conductor, {2, hosts::Call{}}).content));

  Transport peer(south);
  peer.dial({contact});
  CHECK(std::get<hosts::Vacancy>(ask(peer, {3, hosts::Call{}}).content).busy);
  peer.send(0, hosts::seal({2, hosts::Batch{1}}));
  peer.send(0, hosts::seal({2, hosts::Dismissal{}}));
  CHECK(std::get<hosts::Vacancy>(ask(peer, {4, hosts::Call{}}).content).busy);
  CHECK(node.stop().refused == 2);
}

TEST_CASE("an address is loopback only if it is spelt so") {
  for (const char* text : {"127.0.0.1:1", "127.9.9.9:0", "localhost:65535", "[::1]:7"})
    CHECK(Address::parse(text).is_loopback());
  for (const char* text : {"0.0.0.0:1", "10.0.0.1:1", "127.0.0.1.example.org:1", "[::]:7"})
    CHECK_FALSE(Address::parse(text).is_loopback());
  for (const char* text : {"", "a", ":1", "a:", "a:65536", "a:-1", "::1:7", "*:1", "127.0.0.1;b:1"})
    CHECK_THROWS_AS(Address::parse(text), BadInput);
}

TEST_CASE("robots that no host lists are shared evenly by the hosts without a list") {
  const Scenario scenario = drawn({"abcdef"}, 1);
  Deployment deployment{std::vector<Deployment::Host>(3)};
  CHECK(place_robots(scenario, deployment) == std::vector<hosts::HostIndex>{0, 0, 1, 1, 2, 2, 0});
  deployment.hosts[1].robots = {RobotId{0}, RobotId{5}, kArbiter};
  CHECK(place_robots(scenario, deployment) == std::vector<hosts::HostIndex>{1, 0, 0, 2, 2, 1, 1});
}

}  // namespace
}  // namespace fleetpact::test
