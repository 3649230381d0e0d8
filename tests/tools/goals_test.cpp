#include <malloc.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "geometry/hash.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/cli/goal_book.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;

constexpr const char* kYard = R"(
map: {grid: ["......@.", "..@@..@@", "........", "........"]}
robots: [{id: a, start: [0, 0]}, {id: b, start: [5, 0], goal: [5, 2]}, {id: c, start: [0, 3]}, {id: d, start: [7, 3]}]
)";
constexpr const char* kJournal = R"({"version":1,"goals":[{"robot":"a","revision":1,"goal":[1,2]}]})"
                                 "\n";

Scenario yard(const std::string& more = "") {
  return read_scenario(parse_document(kYard + more, {}), built_in_methods());
}

std::string post(const std::string& robot, int revision, const std::string& goal) {
  return R"({"version": 1, "robot": ")" + robot + R"(", "revision": )" + std::to_string(revision) +
         R"(, "goal": )" + goal + "}";
}

struct Office {
  Scenario scenario = yard();
  std::string journal;
  bool is_full = false;
  GoalBook book{scenario, {{0.3, 0.3, 0.3, 0.3}}, [this](const std::string& text) {
                  if (is_full) throw std::runtime_error("the disk is full");
                  journal = text;
                }};
};

TEST_CASE_METHOD(Office, "a request that comes twice, or late, changes nothing") {
  const std::string first = book.answer(post("a", 0, "[1, 2]"));
  CHECK(first == R"({"version":1,"robots":[{"robot":"a","revision":1,"goal":[1,2],"position":[0,0],)"
                 R"("state":"moving","reason":null}]})");
  CHECK(book.answer(post("a", 0, "[1, 2]")) == first);
  CHECK(book.close().size() == 1);
  CHECK_THAT(book.answer(post("a", 1, "null")), Contains("idle"));
  CHECK_THAT(book.answer(post("a", 0, "[1, 2]")), Contains("at revision 2, not 0"));
  CHECK(book.close().size() == 1);
}

TEST_CASE_METHOD(Office, "a goal is accepted only once it is in the journal, from which it comes back") {
  book.answer(post("a", 0, "[1, 2]"));
  is_full = true;
  CHECK_THAT(book.answer(post("a", 1, "[1, 3]")), Contains("the disk is full"));
  CHECK(book.close().size() == 1);
  CHECK(journal == kJournal);

  Office next;
  next.book.restore(parse_document(kJournal, {}));
  next.book.open(std::vector<RobotStatus>(4));
  CHECK_THAT(next.book.answer(R"({"version": 1})"), Contains(R"("revision":1,"goal":[1,2])"));
  CHECK(next.book.close().at(0).goal == Point{1, 2});
}

TEST_CASE_METHOD(Office,
                 "the goal of a robot that has left the scenario is warned of, and stays in the journal") {
  const std::string gone = R"({"robot":"gone","revision":4,"goal":[1,1]})";
  CHECK_THAT(book.restore(parse_document(R"({"version":1,"goals":[)" + gone + "]}", {})).at(0),
             Contains("'gone'"));
  book.answer(post("a", 0, "[1, 2]"));
  CHECK_THAT(journal, Contains(gone) && Contains(R"("robot":"a")"));
}

TEST_CASE_METHOD(Office, "a bad request is refused with its cause") {
  const auto [request, cause] = GENERATE(table<std::string, std::string>({
      {post("z", 0, "[1, 2]"), "no robot 'z'"},
      {post("a", 0, "[2, 1]"), "blocked cell"},
      {post("a", 0, "[-3, 1]"), "off the map"},
      {post("a", 0, "[0.5, 1]"), "between cells"},
      {post("a", 0, "[7, 0]"), "walls cut"},
      {post("a", 0, "[5, 2]"), "robot 'b' holds"},
      {R"({"version": 1, "robot": "a", "goal": [1, 2]})", "revision"},
      {R"({"version": 2})", "knows version 1"},
      {"[\xFF", "error"},
      {std::string(kMaxRequestBytes + 1, ' '), "at most 4096 bytes"},
  }));
  CHECK_THAT(book.answer(request), Contains(cause));
  CHECK(book.close().empty());
}

/// Posts, replaces and cancels goals at random for a while, and then waits for all to arrive.
class BusySource final : public GoalSource {
 public:
  BusySource(const Scenario& scenario, std::uint64_t seed, int busy_ticks = 600)
      : scenario_(scenario), dice_(seed), busy_ticks_(busy_ticks) {}

  std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override {
    if (++ticks_ <= busy_ticks_) {
      std::size_t& peak = peak_heap.at(2 * ticks_ > busy_ticks_ ? 1 : 0);
      if (ticks_ % 50 == 0) peak = std::max(peak, mallinfo2().uordblks);
    } else {
      const auto is_done = [](const RobotStatus& robot) { return !robot.goal || robot.has_arrived; };
      all_arrived = std::ranges::all_of(robots, is_done);
      stop = all_arrived || ticks_ > busy_ticks_ + 2400;
      return {};
    }
    NewGoal wish{dice_.below(4U), centre_of({dice_.below(6), dice_.below(4)})};
    if (dice_.below(8) == 0) wish.goal.reset();
    if (dice_.below(8) > 0) return {};
    try {
      check_goal(wish, robots, scenario_, {std::vector(4, 0.3), scenario_.method == "discof"});
    } catch (const BadInput&) {
      return {};
    }
    ++posted;
    return {wish};
  }

  std::atomic<bool> stop = false;
  bool all_arrived = false;
  int posted = 0;
  std::array<std::size_t, 2> peak_heap{};  ///< In bytes, in each half of the busy time.

 private:
  const Scenario& scenario_;
  Random dice_;
  int busy_ticks_;
  int ticks_ = 0;
};

TEST_CASE("goals that change at any moment cause no collision, and the last ones are reached") {
  const auto method =
      GENERATE(as<std::string>(), "method: discof", "method: precedence\ndefaults: {accel: 2}");
  const auto arbiter = GENERATE(as<std::string>(), "local", "central");
  const auto hold = GENERATE(as<std::string>(), "true", "false");
  const int seed = GENERATE(range(1, 4));
  CAPTURE(method, arbiter, hold, seed);
  Scenario scenario = yard(method + "\narbiter: " + arbiter + "\nhold_goals: " + hold);
  scenario.setting.lockstep = false;
  BusySource source(scenario, seed);
  const Summary summary = serve(in_this_process, scenario, built_in_methods(), source,
                                {.execution = RunOptions::Execution::calling_thread, .stop = &source.stop});
  CHECK(summary.collisions == 0);
  CHECK(source.all_arrived);
  CHECK(source.posted > 30);
}

/// Posts one goal, and waits to hear what comes of it.
struct OneGoal final : GoalSource {
  explicit OneGoal(Point given) : goal(given) {}

  std::vector<NewGoal> attend(std::span<const RobotStatus> robots) override {
    if (++ticks == 1) return {{0, goal}};
    status = robots[0];
    stop = status.has_arrived || !status.obstacle.empty() || ticks > 2000;
    return {};
  }

  Point goal;
  RobotStatus status;
  int ticks = 0;
  std::atomic<bool> stop = false;
};

TEST_CASE("a goal down a passage that is barely wide enough is reached, and drives nobody into a wall") {
  const Scenario scenario = read_scenario(parse_document(R"(
map:
  boundary: [[0, 0], [8, 0], [8, 6], [0, 6]]
  obstacles: [[[3, 0.62], [3.1, 0.62], [3.1, 3], [3, 3]], [[3, 0.62], [8, 0.62], [8, 0.7], [3, 0.7]]]
defaults: {radius: 0.3}
robots: [{start: [1, 4], goal: [1, 2]}]
)",
                                                         {}),
                                          built_in_methods());
  OneGoal source({GENERATE(3.5, 5.0, 7.5), 0.31});
  const Summary summary =
      serve(in_this_process, scenario, built_in_methods(), source, {.stop = &source.stop});
  CHECK(summary.collisions == 0);
  CHECK(source.status.has_arrived);
}

TEST_CASE("a fleet that takes goals all day keeps nothing of the old ones") {
  const auto method = GENERATE(as<std::string>(), "discof", "precedence");
  const auto arbiter = GENERATE(as<std::string>(), "local", "central");
  CAPTURE(method, arbiter);
  const Scenario scenario = yard("method: " + method + "\narbiter: " + arbiter + "\nhold_goals: false");
  BusySource source(scenario, 1, 60'000);
  serve(in_this_process, scenario, built_in_methods(), source, {.stop = &source.stop});
  REQUIRE(source.posted > 2000);
  // Less than the smallest allocation for each goal of the second half. In the first, caches fill.
  CHECK(source.peak_heap[1] <= source.peak_heap[0] + (16 * static_cast<std::size_t>(source.posted)));
}

TEST_CASE("goal drives a fleet that run --serve keeps up, with the keys of the hosts") {
  const ScratchFolder folder;
  std::ofstream(folder.path("yard.yaml")) << kYard << "tick: 0.02\nmax_ticks: 1\n";
  std::ofstream(folder.path("log")) << "";
  for (const char* name : {"fleet", "desk"})
    REQUIRE(call({"keygen", folder.path(name)}).status == ExitStatus::success);
  const pid_t fleet =
      start(folder,
            "exec timeout 120 \"$0\" run yard.yaml --serve --listen 127.0.0.1:0 --key fleet.key "
            "--admit desk.pub --journal goals.json >out 2>log");
  std::string log;
  for (int tries = 0; tries < 3000 && !log.ends_with('\n'); ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    log = read_text(folder.path("log"));
  }
  const std::string address = log.substr(log.rfind(' ') + 1, log.size() - log.rfind(' ') - 2);
  const auto goal = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"goal", "--fleet", address, "--key", folder.path("desk.key"), "--fleet-key",
                                 folder.path("fleet.pub")});
    return call(words);
  };
  CHECK(goal({"a", "--to", "1,2", "--wait"}).out == "a: arrived at (1.00, 2.00), goal (1, 2)\n");
  CHECK(read_text(folder.path("goals.json")) == kJournal);
  CHECK_THAT(call({"run", folder.path("yard.yaml"), "--serve", "--listen", "127.0.0.1:0", "--journal",
                   folder.path("goals.json")})
                 .err,
             Contains("another fleet is running on this journal"));
  CHECK(goal({"c", "--to", "1,2"}).status == ExitStatus::bad_input);
  CHECK_THAT(goal({"a", "--cancel"}).out, Contains("a: idle"));
  CHECK_THAT(goal({"--wait"}).out, Contains("b: arrived"));
  kill(fleet, SIGTERM);
  CHECK(exit_code_of(fleet) == 0);
}

TEST_CASE("a fleet is not served in the open, or by a method that cannot") {
  const std::string example = "scenarios/examples/doorway.yaml";
  CHECK_THAT(call({"run", example, "--serve", "--listen", "192.0.2.1:7450"}).err,
             Contains("--key and --admit"));
  CHECK_THAT(call({"run", example, "--serve", "--method", "none"}).err, Contains("cannot take goals"));
  CHECK_THAT(call({"run", example, "--serve", "--journal", example}).err, Contains("doorway.yaml"));
  CHECK_THAT(call({"run", example, "--journal", "goals.json"}).err, Contains("go with --serve"));
}

}  // namespace
}  // namespace fleetpact::cli
