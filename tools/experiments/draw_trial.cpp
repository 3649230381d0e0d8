#include "tools/experiments/draw_trial.hpp"

#include <algorithm>

#include "protocol/methods/set_up.hpp"
#include "runtime/sim/watchdog.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/maps/draw_floor.hpp"
#include "tools/experiments/draw_plane_trial.hpp"

namespace fleetpact {
namespace {

/// Each attempt after a refusal has fewer robots and a longer range.
Node draw_grid_document(int attempt, Dice& dice) {
  constexpr int kMostRobots = 12;
  const Grid floor = draw_floor(static_cast<FloorKind>(dice.below(kFloorKinds)), dice);
  const int room = static_cast<int>(floor.free_cells().size()) / (dice.one_of({2, 3, 4}) + attempt);
  Node top = Node::table();
  Node& rows = top.add("map", Node::table()).add("grid", Node::list());
  for (std::string& row : floor.rows()) rows.children.push_back(Node::of_text(std::move(row)));
  top.add("robots", Node::of_whole(dice.between(2, std::clamp(room, 2, kMostRobots))));
  top.add("radio", Node::table()).add("range", Node::of_whole(dice.one_of({2, 2, 3, 4, 6}) + attempt));
  return top;
}

/// About one radio in five is the default one.
void draw_radio(Node& radio, Dice& dice) {
  if (dice.chance(0.5)) radio.add("rounds", Node::of_whole(dice.one_of({2, 2, 3, 4, 5, 6, 8, 16})));
  if (dice.chance(0.35))
    radio.add("latency", Node::of_number(dice.one_of({0.005, 0.03, 0.1, 0.15, 0.3, 0.8})));
  if (dice.chance(0.2)) radio.add("jitter", Node::of_number(dice.one_of({0.01, 0.1, 0.3})));
  if (dice.chance(0.1))
    radio.add("bitrate", Node::of_whole(dice.one_of({5'000, 50'000, 250'000, 1'000'000})));
  if (dice.chance(0.15)) radio.add("loss", Node::of_number(dice.one_of({0.05, 0.2, 0.2, 0.5, 0.8})));
}

/// `method` is null if there is none of the name that was given, which the reader then says.
Node draw_document(const MethodInfo* method, int attempt, Dice& dice) {
  const bool on_lanes = method != nullptr && method->abilities.lanes && dice.chance(0.3);
  const bool has_roadmap =
      method != nullptr && method->habitat == Habitat::either && method->promises_arrival;
  const bool in_the_plane = on_lanes || (method != nullptr && method->habitat == Habitat::plane) ||
                            (has_roadmap && dice.chance(0.25));
  const bool knows_hybrid = method != nullptr && method->abilities.hybrid;
  Node top = in_the_plane ? draw_plane_document(on_lanes, attempt, dice) : draw_grid_document(attempt, dice);
  top.add("seed", Node::of_whole(dice.below(1'000'000)));
  top.add("arbiter", Node::of_text(std::string(kArbiterKindNames[dice.below(knows_hybrid ? 3U : 2U)])));
  top.add("hold_goals", Node::of_truth(dice.chance(0.85)));
  const auto radio = std::ranges::find(top.children, "radio", &Node::key);
  draw_radio(radio == top.children.end() ? top.add("radio", Node::table()) : *radio, dice);
  if (in_the_plane && dice.chance(0.3))
    top.add("sensors", Node::table()).add("error", Node::of_number(dice.one_of({0.01, 0.05, 0.1})));
  return top;
}

const MethodInfo* method_named_by(const ScenarioSource& source, const Registry& methods) {
  const Node document = assemble_document(source, Node::table());
  const Node* name = document.find("method");
  const auto method = std::ranges::find(methods, name != nullptr ? lower_case(name->text) : Scenario{}.method,
                                        &MethodInfo::name);
  return method == methods.end() ? nullptr : &*method;
}

/// Moves can be undone, so a robot that may stay anywhere, starts late, or goes back and forth leaves a
/// solvable fleet solvable.
void vary_missions(std::vector<Mission>& robots, Dice& dice) {
  for (Mission& robot : robots) {
    if (robot.goals.size() != 1) continue;
    const int kind = dice.below(8);
    if (kind == 0) robot.goals.clear();
    if (kind == 1) robot.depart = {dice.between(1, 20)};
    if (kind == 2) robot.goals = {robot.goals.front(), robot.start.position, robot.goals.front()};
  }
}

/// Some ranges are the shortest that let a robot see the fastest other in time.
void vary_sensors(Scenario& scenario, Dice& dice) {
  double fastest = 0;
  for (const Mission& robot : scenario.robots) fastest = std::max(fastest, robot.body.speed);
  for (Mission& robot : scenario.robots) {
    if (robot.body.sensing) continue;
    robot.body.cycle = std::max<std::int64_t>(robot.body.cycle, dice.one_of({1, 1, 1, 2, 5}));
    const double seconds = static_cast<double>(robot.body.cycle) * scenario.setting.tick_seconds;
    robot.body.sensing = dice.one_of({1, 2, 8}) * (robot.body.speed + fastest) * seconds;
  }
}

void draw_options(const MethodInfo& method, Setting& setting, Dice& dice) {
  for (const OptionInfo& option : method.options) {
    // A number is left alone, since its bounds say what is legal and not what is sensible.
    if (option.choices.empty() || dice.chance(0.5)) continue;
    setting.options.try_emplace(option.name, option.choices[dice.below(option.choices.size())]);
  }
}

class FaultDrawer {
 public:
  FaultDrawer(const Scenario& scenario, int span, Dice& dice)
      : scenario_(scenario), span_(span), dice_(dice) {}

  Fault any() {
    using enum Fault::Kind;
    Fault fault{
        .kind = dice_.one_of({loss, loss, delay, duplicate, partition, mute, crash, crash, stall, pause})};
    fault.at = {dice_.chance(0.25) ? 0 : dice_.below(span_)};
    fault.until = fault.at + dice_.between(1, dice_.chance(0.3) ? std::min(3, span_) : span_);
    if (fault.kind == partition) {
      split_fleet(fault);
    } else if (fault.kind == mute || fault.kind == crash || fault.kind == pause) {
      if (dice_.chance(0.9)) fault.target = actor();
    } else {
      fault.probability = dice_.one_of({0.1, 0.3, 0.5, 0.8, 1.0});
      if (dice_.chance(0.25)) fault.target = fault.kind == stall ? robot() : actor();
    }
    if (fault.kind == delay) fault.ticks = dice_.one_of({1, 2, 3, 8});
    if (fault.kind == loss && dice_.chance(0.35)) fault.burst = dice_.one_of({1, 3, 8, 20});
    if (fault.kind != crash && fault.kind != pause && dice_.chance(0.25)) {
      if (fault.kind == mute && dice_.chance(0.7)) fault.target.reset();  // A dead zone.
      const Point centre = scenario_.robots[index_of(robot())].start.position;
      fault.area = {centre - Point{2, 2}, centre + Point{2, 2}};
    }
    return fault;
  }

  /// Restarts in quick succession, so that messages of former lives are still about.
  void add_flicker(std::vector<Fault>& faults) {
    const RobotId target = actor();
    Tick at{dice_.below(span_)};
    for (int left = dice_.between(2, 5); left > 0 && at.value < 2 * span_; --left) {
      faults.push_back({.kind = Fault::Kind::crash, .at = at, .until = at + 1, .target = target});
      at = at + dice_.between(2, 4);
    }
  }

 private:
  bool has_arbiter() const { return scenario_.setting.has_central_arbiter(); }
  RobotId robot() { return static_cast<RobotId>(dice_.below(scenario_.robots.size())); }
  RobotId actor() { return has_arbiter() && dice_.chance(0.35) ? kArbiter : robot(); }

  void split_fleet(Fault& fault) {
    // Those in the last group go unlisted.
    fault.groups.resize(dice_.one_of({2, 2, 3}));
    const auto assign = [&](RobotId id) { fault.groups[dice_.below(fault.groups.size())].push_back(id); };
    for (std::size_t at = 0; at < scenario_.robots.size(); ++at) assign(static_cast<RobotId>(at));
    if (has_arbiter()) assign(kArbiter);
    fault.groups.pop_back();
    std::erase(fault.groups, std::vector<RobotId>{});
    if (fault.groups.empty()) fault.groups.push_back({robot()});
    fault.one_way = dice_.chance(0.4);
  }

  const Scenario& scenario_;
  int span_;
  Dice& dice_;
};

}  // namespace

Scenario draw_scenario(const ScenarioSource& source, const Registry& methods, Dice& dice) {
  constexpr int kAttempts = 40;
  const MethodInfo* named = method_named_by(source, methods);
  const auto is_fixed = [&](std::string_view key) {
    return std::ranges::count(source.overrides, key, &Override::path) > 0;
  };
  for (int attempt = 0;; ++attempt) {
    try {
      Scenario scenario =
          read_scenario(assemble_document(source, draw_document(named, attempt, dice)), methods);
      const MethodInfo& method = find_method(methods, scenario.method);
      if (dice.chance(0.3)) vary_missions(scenario.robots, dice);
      if (scenario.setting.map.plane && dice.chance(0.3)) vary_bodies(scenario.robots, dice);
      if (method.perception == Perception::range_sensor) vary_sensors(scenario, dice);
      draw_options(method, scenario.setting, dice);
      // Otherwise such a method's promise would never be put to the test.
      if (!method.promises_holding && !is_fixed("hold_goals") && dice.chance(0.75))
        scenario.setting.hold_goals = false;
      if (!is_fixed("max_ticks")) scenario.max_ticks = stretched(scenario.max_ticks, slowdown_of(scenario));
      set_up_method(method, scenario.setting, scenario.robots);  // It may refuse what was drawn last.
      return scenario;
    } catch (const BadInput&) {
      if (attempt == kAttempts) throw;
    }
  }
}

void turn_goals_into_jobs(Scenario& scenario, Dice& dice) {
  std::vector<Station>& stations = scenario.setting.stations;
  // A larger body need not fit where another's goal was.
  const auto is_alike = [&](const Mission& robot) {
    return robot.body.reach() == scenario.robots.front().body.reach();
  };
  if (!stations.empty() || !std::ranges::all_of(scenario.robots, is_alike)) return;
  for (Mission& robot : scenario.robots) {
    if (robot.goals.empty() || robot.route || robot.body.footprint) continue;
    stations.push_back({"s" + std::to_string(stations.size()),
                        {robot.goals.back()},
                        dice.one_of({0.0, 0.3, 1.0}),
                        dice.chance(0.2) ? Station::Kind::park : Station::Kind::work});
    robot.goals.clear();
  }
  for (int left = stations.empty() ? 0 : dice.between(1, 8); left > 0; --left) {
    Job job{.name = "j" + std::to_string(left), .release = {dice.below(30)}, .priority = dice.below(2)};
    for (int stops = dice.between(1, 3); stops > 0; --stops)
      job.stops.push_back(static_cast<StationId>(dice.below(stations.size())));
    scenario.jobs.push_back(std::move(job));
  }
}

double slowdown_of(const Scenario& scenario) {
  const LastingRadio radio(scenario);
  // Whatever is agreed takes a message each way.
  return (1 + radio.late_ticks) / (radio.delivered * radio.delivered);
}

Tick stretched(Tick ticks, double factor) {
  const auto most = static_cast<double>(limits::kTicks);
  return {
      static_cast<std::int64_t>(std::min(most, static_cast<double>(ticks.value) * std::min(most, factor)))};
}

std::vector<Fault> draw_faults(const Scenario& scenario, int span, Dice& dice) {
  FaultDrawer drawer(scenario, span, dice);
  std::vector<Fault> faults;
  for (int left = dice.between(1, 6); left > 0; --left) faults.push_back(drawer.any());
  if (dice.chance(0.125)) faults.front().until.reset();
  if (dice.chance(0.25)) drawer.add_flicker(faults);
  return faults;
}

}  // namespace fleetpact
