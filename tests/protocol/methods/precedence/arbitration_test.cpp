// The decision function and the local arbiter, on robots that are placed by hand.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "geometry/plane/planner.hpp"
#include "protocol/methods/precedence/arbiters/local.hpp"
#include "protocol/methods/precedence/arbiters/local_mail.hpp"
#include "protocol/methods/precedence/orders/rehearsal.hpp"
#include "tests/geometry/plane/samples.hpp"

namespace fleetpact::precedence {
namespace {

using test::box;

char letter_of(RobotId robot) { return static_cast<char>('a' + index_of(robot)); }

/// Discs of 1 m across, named a, b, c... in the order in which they were posted their goals.
struct Yard {
  explicit Yard(Polygon boundary = box(-50, -50, 50, 50)) {
    rules.setting.map.plane = test::floor_of(std::move(boundary));
    rules.setting.planner = built_in_planner(rules.setting.map.plane);
  }

  /// It keeps to `points`, stands at the first, and wishes for all of them.
  Report& add(const std::vector<Point>& points, Duty duty = Duty::stays) {
    const Shape disc = Shape::disc(0.5);
    const Path route = Path::through(disc, {points.front()}, points);
    const Course course{disc, {Move::along(route, 0, route.length())}, route, Tick{std::ssize(reports)}};
    return reports.emplace_back(Report{{{Epoch{}, 1}, 0, 0, route.length(), duty, {}}, course, {}});
  }
  Report& add_free(const std::vector<Point>& points, Duty duty = Duty::stays) {
    Report& report = add(points, duty);
    report.course->route.reset();
    return report;
  }
  void place(char robot, double at, double hold) {
    reports.at(robot - 'a').progress.at = at;
    reports.at(robot - 'a').progress.hold = hold;
  }

  View view() {
    for (std::uint32_t robot = 0; robot < reports.size(); ++robot) {
      REQUIRE(board.hear(RobotId{robot}, reports[robot].progress, reports[robot].course, Tick{}));
    }
    return board.view(Tick{});
  }
  /// Who waits for whom, and at which arc length.
  std::string revise() {
    decision = decide(view(), rules);
    board.adopt(decision.orders);
    std::string text;
    for (char robot = 'a'; const Grant& grant : decision.grants) {
      if (grant.waits_for)
        text += fmt::format("{} for {} at {:.1f}; ", robot, letter_of(*grant.waits_for), grant.hold);
      ++robot;
    }
    return text;
  }
  bool all_arrive() {
    const View now = view();
    return Rehearsal(Ordering(now)).stopped() == 0;
  }
  std::string rerouted() const {
    std::string robots;
    for (const auto& [robot, reroute] : decision.reroutes) {
      if (reroute.course.reroutes > 0) robots += letter_of(robot);
    }
    return robots;
  }
  void obey() {
    for (const auto& [robot, reroute] : decision.reroutes) {
      Report& report = reports[index_of(robot)];
      report.course = reroute.course;
      report.progress = {{Epoch{}, report.progress.course.serial + 1}, 0, 0, 0, report.progress.duty, {}};
    }
  }

  Rules rules;
  Board board{rules, 10};
  std::vector<Report> reports;
  Decision decision;
};

TEST_CASE("at a crossing the nearer robot goes first, or under fixed ordering the older") {
  Yard yard;
  yard.add({{-10, 0}, {10, 0}});
  yard.add({{0, -5}, {0, 10}});
  yard.rules.by_distance = false;
  CHECK(yard.revise() == "b for a at 3.5; ");
  yard.rules.by_distance = true;
  CHECK(yard.revise() == "a for b at 8.5; ");
  yard.place('b', 7, 7);
  CHECK(yard.revise().empty());
}

TEST_CASE("a robot that can no longer stop short of a section keeps its precedence") {
  Yard yard;
  yard.add({{-10, 0}, {10, 0}});
  yard.add({{0, -3}, {0, 10}});
  yard.place('a', 2, 9.5);
  CHECK(yard.revise() == "b for a at 1.5; ");
  yard.place('a', 2, 8.5);
  CHECK(yard.revise() == "a for b at 8.5; ");
}

TEST_CASE("a critical point moves on behind a leader, and stays put before an oncoming robot") {
  const bool oncoming = GENERATE(false, true);
  Yard yard;
  yard.add({{0, 4}, {0, 0}, {20, 0}, {20, 4}});
  yard.add({{oncoming ? 20.0 : 0, -4},
            {oncoming ? 20.0 : 0, 0},
            {oncoming ? 0 : 20.0, 0},
            {oncoming ? 0 : 20.0, -4}});
  yard.place('a', 9, 9);
  CHECK(yard.revise() == (oncoming ? "b for a at 2.5; " : "b for a at 7.0; "));
  yard.place('a', 19, 19);
  CHECK(yard.revise() == (oncoming ? "b for a at 2.5; " : "b for a at 17.0; "));
}

TEST_CASE("a robot goes first where it starts in another's way, and last where it parks in it") {
  Yard yard;
  yard.add({{0, 0}, {10, 0}});
  yard.add({{10, -30}, {10, 10}});
  yard.add({{5, 0}, {5, 10}});
  CHECK(yard.revise() == "a for c at 3.5; ");
  yard.place('c', 5, 5);
  CHECK(yard.revise() == "a for b at 8.5; ");
}

TEST_CASE("the order that would close a cycle at a four-way crossing is refused") {
  Yard yard;
  for (const Point way : {Point{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
    yard.add({turned({-10, -0.7}, way), turned({10, -0.7}, way)});
  }
  yard.revise();
  int by_distance = 0;
  const View view = yard.view();
  for (const Crossing& crossing : view.crossings) {
    const auto& sides = crossing.section->sides;
    by_distance += crossing.order == (sides[0].first < sides[1].first ? 0 : 1) ? 1 : 0;
  }
  CHECK(view.crossings.size() == 4);
  CHECK(by_distance == 3);
  CHECK(yard.all_arrive());
}

TEST_CASE("however robots advance, no revision leads to a deadlock or lets two hold the same space") {
  Random random(GENERATE(range(1, 13)));
  Yard yard;
  constexpr int kRobots = 7;
  for (int robot = 0; robot < kRobots; ++robot) {
    const auto rim = [](double place) { return 25 * direction_of(test::kPi * place / kRobots); };
    yard.add({rim(robot), test::any_pose(random, -4, 4).position, rim(kRobots + ((3 * robot) % kRobots))});
  }
  const auto held = [](const Report& robot) {
    return Chart({robot.course->shape, moves_between(*robot.course, robot.progress.at, robot.progress.hold)});
  };
  const auto is_under_way = [](const Report& robot) {
    return robot.progress.at < robot.course->route->length();
  };
  for (int revision = 0; std::ranges::any_of(yard.reports, is_under_way); ++revision) {
    REQUIRE(revision < 1000);
    yard.revise();
    REQUIRE(yard.all_arrive());
    for (std::size_t robot = 0; robot < kRobots; ++robot) {
      Progress& progress = yard.reports[robot].progress;
      progress.hold = std::max(progress.hold, yard.decision.grants[robot].hold);
      for (std::size_t other = 0; other < robot; ++other) {
        REQUIRE(held(yard.reports[robot]).envelope.overlaps(held(yard.reports[other]).envelope, 0).empty());
      }
    }
    for (Report& robot : yard.reports) {
      robot.progress.at = std::min(robot.progress.hold, robot.progress.at + random.below(4));
      robot.progress.wish = std::min(robot.course->route->length(), robot.progress.at + 4);
      robot.progress.hold = std::min(robot.progress.hold, robot.progress.wish);
    }
  }
}

TEST_CASE("head-on in a lane, the side that is nearer to its end backs out, followers and all") {
  Yard yard;
  yard.add({{0, 3}, {0, 0}, {30, 0}, {30, 3}});
  yard.add({{30, -6}, {30, 0}, {0, 0}, {0, -3}});
  yard.add({{0, 9}, {0, 0}, {36, 0}});
  yard.place('a', 9, 9);
  yard.place('b', 26, 26);
  yard.place('c', 13.5, 13.5);
  CHECK_FALSE(yard.all_arrive());
  yard.revise();
  CHECK(yard.rerouted() == "ac");
  yard.obey();
  yard.revise();
  CHECK(yard.all_arrive());
}

TEST_CASE("a parked robot is driven round where there is room, and otherwise makes way") {
  const bool narrow = GENERATE(false, true);
  Yard yard(
      narrow ? Polygon{{-1, -0.7}, {21, -0.7}, {21, 0.7}, {14, 0.7}, {14, 2}, {12, 2}, {12, 0.7}, {-1, 0.7}}
             : box(-5, -5, 25, 5));
  yard.add_free({{0, 0}, {20, 0}});
  yard.add_free({{10, 0}});
  yard.revise();
  CHECK(yard.rerouted() == (narrow ? "" : "a"));
  yard.place('a', 8.5, 8.5);
  yard.revise();
  CHECK(yard.rerouted() == (narrow ? "b" : "a"));
  yard.obey();
  yard.revise();
  CHECK(yard.all_arrive());
}

TEST_CASE("robots that start or end all but touching keep their full clearance everywhere else") {
  const double apart = GENERATE(1.0, 1.0005, 1.02);
  Yard yard;
  yard.add({{0, 0}, {0, -5}, {20, -5}});
  yard.add({{0, apart}, {0, 5}, {10, 5}, {10, -3.99}, {12, -3.99}, {12, 5}});
  const View view = yard.view();
  REQUIRE(view.crossings.size() == 1);
  CHECK(view.robots[0].envelope().from(view.crossings[0].section->sides[0].first) > 10);
}

TEST_CASE("a report that makes no sense is not believed") {
  Yard yard;
  Report report = yard.add({{0, 0}, {5, 0}});
  SECTION("a course that is not known") { report.course.reset(); }
  SECTION("a course without moves") { report.course->moves.clear(); }
  SECTION("a hold behind the robot") { report.progress.at = 1; }
  SECTION("not a number") { report.progress.wish = std::nan(""); }
  CHECK_FALSE(yard.board.hear(RobotId{0}, report.progress, report.course, Tick{}));
}

/// Two local arbiters at a crossing, from which a is 10 m and b 12 m away.
struct Pair : Yard {
  Pair() {
    add({{-10, 0}, {10, 0}});
    add({{0, -12}, {0, 10}});
    for (std::uint32_t robot = 0; robot < 2; ++robot) {
      arbiters.push_back(local_arbiter(rules, RobotId{robot}, Epoch{}));
      reports[robot].progress.wish = 8;
      reports[robot].bodies = {
          {RobotId{1 - robot}, Shape::disc(0.5), reports[1 - robot].course->route->pose_at(0)}};
    }
  }

  /// All that is said in the next tick, and how far each may then go. Nobody hears the `mute` robot.
  std::string tick(char mute = 0) {
    std::string text;
    std::array<std::vector<Packet>, 2> inboxes;
    std::array<std::optional<Round>, 2> wakes;
    for (Round round; round.value <= 4; ++round) {
      const std::array<std::vector<Packet>, 2> heard = std::exchange(inboxes, {});
      for (std::uint32_t robot = 0; robot < 2; ++robot) {
        Effects effects;
        if (round.value == 0) {
          arbiters[robot]->submit(now, reports[robot], effects);
          reports[robot].course.reset();
        } else if (!heard[robot].empty() || wakes[robot] == round) {
          arbiters[robot]->hear(round, heard[robot], effects);
        }
        wakes[robot] = effects.wake;
        for (const Effects::Transmission& sent : effects.transmissions) {
          text += fmt::format("\n{} {}:{}", round.value, letter_of(RobotId{robot}), in_words(*sent.message));
          if (letter_of(RobotId{robot}) != mute)
            inboxes[1 - robot].push_back({RobotId{robot}, {}, now, sent.message});
        }
      }
    }
    ++now;
    return text + fmt::format("\na to {:.1f}, b to {:.1f}", arbiters[0]->ruling()->grant->hold,
                              arbiters[1]->ruling()->grant->hold);
  }

  static std::string in_words(const Message& message) {
    const auto& beacon = std::get<Beacon>(*message.as<LocalMail>());
    std::string text = fmt::format(" holds {:.1f}", beacon.progress.hold);
    if (beacon.course) text += ", course";
    for (const Concession& concession : beacon.concessions)
      text += fmt::format(", concession {}", concession.version);
    for (const RobotId robot : beacon.asks) text += fmt::format(", asks {}", letter_of(robot));
    return text;
  }

  std::vector<std::unique_ptr<Arbiter<Report, Ruling>>> arbiters;
  Tick now;
};

TEST_CASE_METHOD(Pair, "neighbours exchange courses once, and the later one concedes") {
  CHECK(tick() == R"(
0 a: holds 0.0, course
0 b: holds 0.0, course
1 b: holds 8.0, concession 1
a to 8.0, b to 8.0)");
  CHECK(tick() == R"(
0 a: holds 0.0
0 b: holds 0.0, concession 1
a to 8.0, b to 8.0)");
}

TEST_CASE_METHOD(Pair, "an order is reversed only by the robot that loses it, and only once that is heard") {
  tick();
  place('b', 9, 9);
  reports[1].progress.wish = 15;
  CHECK(tick('a') == R"(
0 a: holds 0.0
0 b: holds 9.0, concession 1
1 a: holds 8.0, concession 2
a to 8.0, b to 10.5)");
  reports[0].progress.wish = 15;
  CHECK(tick() == R"(
0 a: holds 0.0, concession 2
0 b: holds 9.0, concession 1
a to 8.5, b to 15.0)");
}

TEST_CASE_METHOD(Pair, "a robot waits for a stranger's word, and in the end takes it for a mere body") {
  CHECK_THAT(tick('b'), Catch::Contains("1 a: holds 0.0, asks b") && Catch::EndsWith("a to 0.0, b to 8.0"));
  while (now.value < rules.lapse()) tick('b');
  CHECK_THAT(tick('b'), Catch::Contains("a to 0.0"));
  CHECK_THAT(tick('b'), Catch::Contains("a to 8.0"));
}

}  // namespace
}  // namespace fleetpact::precedence
