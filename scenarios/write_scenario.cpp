#include "scenarios/write_scenario.hpp"

#include <algorithm>
#include <array>

#include "geometry/plane/floor_plan.hpp"
#include "scenarios/document/document.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/yaml.hpp"
#include "scenarios/fleets/read_work.hpp"
#include "scenarios/maps/lanes/inline_lanes.hpp"
#include "scenarios/read_faults.hpp"
#include "scenarios/read_scenario.hpp"

namespace fleetpact {
namespace {

Node word(std::string_view text) { return {.kind = Node::Kind::bare, .text = std::string(text)}; }

template <class Items, class Convert>
Node list_of(const Items& items, const Convert& convert) {
  Node list = Node::list();
  for (const auto& item : items) list.children.push_back(convert(item));
  return list;
}

Node point_node(Point point) { return list_of(std::array{point.x, point.y}, Node::of_number); }

Node pose_node(const Pose& pose) {
  Node node = point_node(pose.position);
  if (pose.heading != 0) node.children.push_back(Node::of_number(pose.heading));
  return node;
}

Node floor_node(const Map& map) {
  Node node = Node::table();
  if (map.grid) {
    node.add("grid", list_of(map.grid->rows(), Node::of_text));
  } else if (const auto* raster = std::get_if<Raster>(&map.plane->source())) {
    std::vector<std::string> rows = raster->cells->rows();
    std::ranges::reverse(rows);
    node.add("resolution", Node::of_number(raster->resolution));
    node.add("origin", pose_node(raster->origin));
    node.add("grid", list_of(rows, Node::of_text));
  } else {
    const auto& outlines = std::get<Outlines>(map.plane->source());
    node.add("boundary", points_node(outlines.boundary));
    if (!outlines.obstacles.empty()) node.add("obstacles", list_of(outlines.obstacles, points_node));
  }
  return node;
}

Node map_node(const Map& map) {
  if (!map.lanes) return floor_node(map);
  Node node = write_inline_lanes(map.lanes->drawing());
  if (!is_open_plan(map)) node.add("floor", floor_node(map));
  return node;
}

Node radio_node(const Scenario& scenario) {
  Node node = Node::table();
  node.add("range", Node::of_number(scenario.setting.range));
  node.add("rounds", Node::of_whole(scenario.setting.rounds));
  node.add("loss", Node::of_number(scenario.radio_loss));
  const RadioModel& radio = scenario.radio;
  if (radio.latency > 0) node.add("latency", Node::of_number(radio.latency));
  if (radio.jitter > 0) node.add("jitter", Node::of_number(radio.jitter));
  if (radio.bitrate > 0) node.add("bitrate", Node::of_number(radio.bitrate));
  return node;
}

Node options_node(const Setting& setting) {
  Node node = Node::table();
  for (const auto& [name, value] : setting.options) {
    const auto* number = std::get_if<double>(&value);
    node.add(name,
             number != nullptr ? Node::of_number(*number) : Node::of_text(std::get<std::string>(value)));
  }
  return node;
}

Node robot_node(const Mission& robot) {
  Node node = Node::table();
  node.add("id", Node::of_text(robot.name));
  node.add("start", pose_node(robot.start));
  if (robot.route) node.add("route", points_node(*robot.route));
  if (robot.endless) {
    node.add("goals", word("random"));
  } else if (robot.route || robot.goals.size() == 1) {
    node.add("goal", point_node(robot.goals.front()));
  }
  if (!robot.endless && robot.goals.size() > 1) {
    robot.route ? node.add("trips", Node::of_whole(robot.goals.size()))
                : node.add("goals", points_node(robot.goals));
  }
  if (robot.depart != Tick{}) node.add("depart", Node::of_whole(robot.depart.value));
  if (robot.body.radius != Body{}.radius) node.add("radius", Node::of_number(robot.body.radius));
  if (robot.body.speed != Body{}.speed) node.add("speed", Node::of_number(robot.body.speed));
  if (robot.body.accel) node.add("accel", Node::of_number(*robot.body.accel));
  if (robot.body.footprint) node.add("footprint", points_node(robot.body.footprint->outline()));
  if (robot.body.sensing) node.add("sensing", Node::of_number(*robot.body.sensing));
  if (robot.body.cycle != Body{}.cycle) node.add("cycle", Node::of_whole(robot.body.cycle));
  return node;
}

Node station_node(const Station& station, const Map& map) {
  Node node = Node::table();
  node.add("id", Node::of_text(station.name));
  node.add("at", pose_node(station.at));
  if (station.dwell > 0) node.add("dwell", Node::of_number(station.dwell));
  // On lanes it may be one of the map's, which has a kind of its own.
  if (station.kind != Station::Kind::work || map.lanes)
    node.add("kind", word(kStationKindNames[static_cast<std::size_t>(station.kind)]));
  if (!station.action.empty()) node.add("action", parse_json(station.action, {}));
  return node;
}

Node stations_node(const std::vector<StationId>& some, const std::vector<Station>& stations) {
  return list_of(some, [&](StationId stop) { return Node::of_text(stations[index_of(stop)].name); });
}

Node stream_node(const JobStream& stream, const std::vector<Station>& stations) {
  Node node = Node::table();
  node.add("rate", Node::of_number(stream.rate));
  node.add("count", Node::of_whole(stream.count));
  node.add("stops",
           list_of(stream.stops, [&](const auto& choice) { return stations_node(choice, stations); }));
  return node;
}

Node job_node(const Job& job, const std::vector<Station>& stations) {
  Node node = Node::table();
  node.add("id", Node::of_text(job.name));
  node.add("stops", stations_node(job.stops, stations));
  if (job.release != Tick{}) node.add("release", Node::of_whole(job.release.value));
  if (job.priority != 0) node.add("priority", Node::of_whole(job.priority));
  return node;
}

Node fault_node(const Fault& fault, const std::vector<Mission>& robots) {
  const auto name = [&](RobotId id) {
    return id == kArbiter ? word(kArbiterName) : Node::of_text(robots[index_of(id)].name);
  };
  const auto takes = [&](std::string_view key) { return std::ranges::count(keys_of(fault.kind), key) > 0; };
  Node node = Node::table();
  node.add("kind", word(kFaultKindNames[static_cast<std::size_t>(fault.kind)]));
  if (fault.target) node.add("target", name(*fault.target));
  if (fault.at != Tick{}) node.add("at", Node::of_whole(fault.at.value));
  if (fault.until) node.add("until", Node::of_whole(fault.until->value));
  if (takes("probability")) node.add("probability", Node::of_number(fault.probability));
  if (takes("burst") && fault.burst > 0) node.add("burst", Node::of_number(fault.burst));
  if (takes("ticks")) node.add("ticks", Node::of_whole(fault.ticks));
  if (takes("groups"))
    node.add("groups", list_of(fault.groups, [&](const auto& group) { return list_of(group, name); }));
  if (takes("one_way") && fault.one_way) node.add("one_way", Node::of_truth(true));
  if (takes("area") && fault.area)
    node.add("area", list_of(std::array{fault.area->low, fault.area->high}, point_node));
  return node;
}

}  // namespace

Node points_node(const std::vector<Point>& points) { return list_of(points, point_node); }

std::string scenario_to_yaml(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  Node top = Node::table();
  top.add("version", Node::of_whole(kScenarioVersion));
  top.add("method", word(scenario.method));
  top.add("arbiter", word(name_of(setting.arbiter)));
  top.add("seed", Node::of_whole(setting.seed));
  top.add("tick", Node::of_number(setting.tick_seconds));
  top.add("max_ticks", Node::of_whole(scenario.max_ticks.value));
  if (scenario.duration) top.add("duration", Node::of_whole(scenario.duration->value));
  top.add("hold_goals", Node::of_truth(setting.hold_goals));
  top.add("radio", radio_node(scenario));
  if (setting.sensor_error > 0) {
    Node sensors = Node::table();
    sensors.add("error", Node::of_number(setting.sensor_error));
    top.add("sensors", std::move(sensors));
  }
  if (!setting.options.empty()) top.add("options", options_node(setting));
  top.add("map", map_node(setting.map));
  if (!setting.stations.empty())
    top.add("stations",
            list_of(setting.stations, [&](const Station& one) { return station_node(one, setting.map); }));
  top.add("robots", list_of(scenario.robots, robot_node));
  if (scenario.job_stream) top.add("jobs", stream_node(*scenario.job_stream, setting.stations));
  if (!scenario.jobs.empty())
    top.add("jobs", list_of(scenario.jobs, [&](const Job& job) { return job_node(job, setting.stations); }));
  if (!scenario.faults.empty()) {
    top.add("faults",
            list_of(scenario.faults, [&](const Fault& fault) { return fault_node(fault, scenario.robots); }));
  }
  return to_yaml(top);
}

}  // namespace fleetpact
