#include "scenarios/read_scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/graph/head_on.hpp"
#include "protocol/methods/set_up.hpp"
#include "protocol/safety/zone_guard.hpp"
#include "runtime/sim/arbiter_check.hpp"
#include "scenarios/document/field.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/read_robots.hpp"
#include "scenarios/fleets/read_work.hpp"
#include "scenarios/maps/read_map.hpp"
#include "scenarios/read_faults.hpp"

namespace fleetpact {
namespace {

constexpr auto kKeys = std::to_array<std::string_view>(
    {"version", "map", "method", "arbiter", "seed", "tick", "max_ticks", "hold_goals", "radio", "sensors",
     "defaults", "options", "robots", "scen", "faults", "bodies", "duration", "stations", "jobs"});
constexpr auto kRadioKeys =
    std::to_array<std::string_view>({"range", "rounds", "loss", "latency", "jitter", "bitrate"});

template <class Infos>
std::vector<std::string_view> names_of(const Infos& infos) {
  std::vector<std::string_view> names;
  names.reserve(infos.size());
  for (const auto& info : infos) names.emplace_back(info.name);
  return names;
}

void check_version(const Field& scenario) {
  const std::optional<Field> version = scenario.find("version");
  if (version && version->positive() != kScenarioVersion) {
    version->fail(fmt::format("this fleetpact reads version {}, not {}; use a newer one", kScenarioVersion,
                              version->text()));
  }
}

std::uint64_t read_seed(const Field& seed) {
  if (const auto exact = parse_number<std::uint64_t>(seed.text())) return *exact;
  // Any other spelling goes through a double, which is exact only so far.
  return seed.whole(0, std::int64_t{1} << std::numeric_limits<double>::digits);
}

double read_hop_seconds(const Field& field, const Setting& setting) {
  const double seconds = field.number(0, limits::kMagnitude);
  if (seconds > limits::kDelayTicks * setting.tick_seconds) {
    field.fail(fmt::format("{:g} seconds are more than {} ticks; give it in seconds, such as 0.05 for 50 ms",
                           seconds, limits::kDelayTicks));
  }
  return seconds;
}

double read_bitrate(const Field& field) {
  const double bitrate = field.number(0, limits::kBitrate);
  if (bitrate < 1) field.fail("expected at least 1 bit a second; leave it out for a radio with no limit");
  return bitrate;
}

void read_radio(const Field& radio, Scenario& scenario) {
  radio.allow_keys(kRadioKeys);
  if (const auto range = radio.find("range")) {
    scenario.setting.range = range->number(0, limits::kMagnitude);
    if (!scenario.setting.map.plane && scenario.setting.range < 2) {
      range->fail(
          "two robots could enter one cell without having sensed each other; the smallest safe range on a "
          "grid is 2");
    }
  }
  if (const auto rounds = radio.find("rounds"))
    scenario.setting.rounds = static_cast<int>(rounds->whole(1, limits::kRounds));
  if (const auto loss = radio.find("loss")) scenario.radio_loss = loss->number(0, 1);
  if (const auto latency = radio.find("latency"))
    scenario.radio.latency = read_hop_seconds(*latency, scenario.setting);
  if (const auto jitter = radio.find("jitter"))
    scenario.radio.jitter = read_hop_seconds(*jitter, scenario.setting);
  if (const auto bitrate = radio.find("bitrate")) scenario.radio.bitrate = read_bitrate(*bitrate);
}

void read_settings(const Field& top, Scenario& scenario) {
  Setting& setting = scenario.setting;
  if (const auto arbiter = top.find("arbiter"))
    setting.arbiter = static_cast<ArbiterKind>(arbiter->choice(kArbiterKindNames));
  if (const auto seed = top.find("seed")) setting.seed = read_seed(*seed);
  if (const auto tick = top.find("tick")) setting.tick_seconds = tick->positive();
  if (const auto most = top.find("max_ticks")) scenario.max_ticks = {most->whole(0, limits::kTicks)};
  if (const auto duration = top.find("duration"))
    scenario.duration = Tick{duration->whole(1, limits::kTicks)};
  if (const auto hold = top.find("hold_goals")) setting.hold_goals = hold->truth();
  if (const auto radio = top.find("radio")) read_radio(*radio, scenario);
  if (const auto sensors = top.find("sensors")) {
    sensors->allow_keys({"error"});
    if (const auto error = sensors->find("error"))
      setting.sensor_error = error->number(0, limits::kSensorError);
  }
}

const MethodInfo& read_method(const Field& top, const Registry& methods) {
  Node fallback = Node::of_text(Scenario{}.method);
  fallback.origin = top.node().origin;
  return methods[top.find("method").value_or(Field(fallback, "method")).choice(names_of(methods))];
}

OptionValue read_option(const Field& field, const OptionInfo& info) {
  if (!info.choices.empty()) {
    return info
        .choices[field.choice(std::vector<std::string_view>(info.choices.begin(), info.choices.end()))];
  }
  if (info.whole) return static_cast<double>(field.whole(std::llround(info.least), std::llround(info.most)));
  return field.number(info.least, info.most);
}

bool is_from_file(const Node& node) { return node.origin && node.origin->is_file; }

bool has_option(const MethodInfo& method, std::string_view name) {
  return std::ranges::find(method.options, name, &OptionInfo::name) != method.options.end();
}

void read_options(const Field& top, const MethodInfo& method, const Registry& methods, Setting& setting) {
  const std::optional<Field> options = top.find("options");
  if (!options) return;
  const std::optional<Field> chosen = top.find("method");
  const bool method_is_overridden = chosen && !is_from_file(chosen->node());
  std::vector<std::string_view> allowed = names_of(method.options);
  for (const Node& given : options->node().children) {
    const auto owner =
        std::ranges::find_if(methods, [&](const MethodInfo& other) { return has_option(other, given.key); });
    if (owner == methods.end() || has_option(method, given.key)) continue;
    // A file that is tuned for one method can still be tried with another.
    if (!method_is_overridden || !is_from_file(given)) {
      given.fail(fmt::format("options: '{}' belongs to the method {}, not to {}", given.key, owner->name,
                             method.name));
    }
    allowed.emplace_back(given.key);
  }
  options->allow_keys(allowed);
  for (const OptionInfo& info : method.options) {
    if (const auto given = options->find(info.name)) setting.options[info.name] = read_option(*given, info);
  }
}

/// A key that is known one level down is likelier to have lost its place than to be misspelt.
void check_keys(const Field& top, const Registry& methods) {
  if (top.find("image") && !top.find("map"))
    top.fail("this is a ROS map and no scenario; name it under 'map', or use --map MAP --robots N");
  if ((top.find("features") || top.find("layouts") || top.find("levels") || top.find("nodes")) &&
      !top.find("map"))
    top.fail("this is a lane map and no scenario; name it under 'map', or use --map MAP --robots N");
  for (const Node& entry : top.node().children) {
    const auto is_among = [&](const auto& keys) { return std::ranges::count(keys, entry.key) > 0; };
    const auto refuse = [&](std::string_view place) {
      entry.fail(fmt::format("unknown key '{}' at the top; it belongs {}", entry.key, place));
    };
    if (is_among(kKeys)) continue;
    if (is_among(kRadioKeys)) refuse("under 'radio', as radio." + entry.key);
    if (entry.key == "error" || entry.key == "sensor_error") refuse("under 'sensors', as sensors.error");
    if (is_among(kRobotKeys)) refuse("to a robot, or under 'defaults'");
    if (std::ranges::any_of(methods, [&](const MethodInfo& method) { return has_option(method, entry.key); }))
      refuse("under 'options', as options." + entry.key);
  }
  top.allow_keys(kKeys);
}

void check_goals_can_change(const Field& top, const Scenario& scenario, const MethodInfo& method,
                            const Registry& methods) {
  if (scenario.job_count() == 0 && std::ranges::none_of(scenario.robots, &Mission::endless)) return;
  if (const auto bodies = top.find("bodies"))
    bodies->fail(
        "jobs and random goals are for simulated bodies; add --set bodies=null, or post goals with --serve");
  try {
    require_ability(methods, method.name, &Abilities::live_goals);
  } catch (const BadInput& problem) {
    top.find("method").value_or(top).node().fail(
        fmt::format("for jobs and random goals: {}", problem.what()));
  }
}

void check_it_keeps_to_lanes(const Field& top, const MethodInfo& method, const Registry& methods) {
  if (const auto bodies = top.find("bodies"))
    bodies->fail("outside vehicles cannot be kept to lanes; to simulate them, add --set bodies=null");
  try {
    require_ability(methods, method.name, &Abilities::lanes);
  } catch (const BadInput& problem) {
    top.find("method").value_or(top).node().fail(problem.what());
  }
}

/// A range that the scenario leaves open is long enough for its robots. One that it gives has to be.
void settle_range(const Field& top, const MethodInfo& method, Scenario& scenario) {
  Setting& setting = scenario.setting;
  const SafeRange safe = range_needed(method, setting, scenario.robots);
  const ZoneRange zones = zone_range(setting, scenario.robots);
  const std::optional<Field> radio = top.find("radio");
  if (const auto given = radio ? radio->find("range") : std::nullopt) {
    if (setting.range < zones.metres && safe.metres < zones.metres) given->fail(zones.refusal);
    if (setting.range < safe.metres) given->fail(range_refusal(safe, scenario.robots));
  } else {
    for (const Mission& robot : scenario.robots) {
      if (method.least_range) setting.range = std::max(setting.range, method.least_range(robot.body.reach()));
    }
    // Twice the least, so that robots can settle a conflict before they have to brake for it.
    setting.range =
        std::min(std::max({setting.range, 2 * safe.metres, zones.metres + safe.metres}), limits::kMagnitude);
  }
}

/// Robots have to hear each other across a stretch in which they could neither pass nor back up.
void cover_head_on_stretches(const Field& top, Scenario& scenario, std::vector<std::string>* warnings) {
  Setting& setting = scenario.setting;
  if (scenario.robots.size() < 2) return;
  double reach = 0;
  for (const Mission& robot : scenario.robots) reach = std::max(reach, robot.body.reach());
  const std::optional<Box> stretch = longest_head_on_stretch(*setting.map.lanes, reach);
  if (!stretch) return;
  const double safe = smallest_safe_range(scenario.robots, setting.tick_seconds, setting.sensor_error).metres;
  const double needed = std::min(std::ceil(norm(stretch->size()) + (3 * safe)), limits::kMagnitude);
  if (const std::optional<Field> radio = top.find("radio"); !radio || !radio->find("range")) {
    setting.range = std::max(setting.range, needed);
  } else if (setting.range < needed && setting.arbiter != ArbiterKind::central && warnings != nullptr) {
    const Point middle = between(stretch->low, stretch->high, 0.5);
    warnings->push_back(
        fmt::format("radio.range: round [{:.1f}, {:.1f}] one-way lanes run against each other too close for "
                    "robots to pass, "
                    "and two that enter unheard block each other for good; a range of {} m prevents that",
                    middle.x, middle.y, needed));
  }
}

}  // namespace

Scenario read_scenario(const Node& document, const Registry& methods) {
  const Field top(document, "");
  check_version(top);
  if (const auto bodies = top.find("bodies"))
    bodies->fail("only 'run' drives outside vehicles; to simulate them, add --set bodies=null");
  return read_scenario_for_any_bodies(document, methods);
}

Scenario read_scenario_for_any_bodies(const Node& document, const Registry& methods,
                                      std::vector<std::string>* warnings) {
  const Field top(document, "");
  // First, because a later version may have keys that are unknown here.
  check_version(top);
  check_keys(top, methods);
  const bool is_outside = top.find("bodies").has_value();

  Scenario scenario;
  const Field map = top.require("map");
  const MethodInfo& method = read_method(top, methods);
  scenario.setting.map = read_map(map, is_outside ? Habitat::plane : method.habitat, warnings);
  if (scenario.setting.map.lanes) check_it_keeps_to_lanes(top, method, methods);
  read_settings(top, scenario);
  scenario.setting.stations = read_stations(top, scenario.setting.map);
  scenario.robots = read_robots(top, scenario.setting);
  check_room_at_stations(top, scenario);
  read_jobs(top, scenario);
  check_goals_can_change(top, scenario, method, methods);
  if (const auto faults = top.find("faults")) scenario.faults = read_faults(*faults, scenario.robots);
  if (scenario.setting.map.plane) settle_range(top, method, scenario);
  if (scenario.setting.map.lanes) cover_head_on_stretches(top, scenario, warnings);
  scenario.method = method.name;
  read_options(top, method, methods, scenario.setting);
  if (is_outside) return scenario;
  try {
    check_arbiter(methods, method.name, *set_up_method(method, scenario.setting, scenario.robots),
                  scenario.setting);
  } catch (const BadInput& problem) {
    top.find("method").value_or(top).node().fail(problem.what());
  }
  return scenario;
}

}  // namespace fleetpact
