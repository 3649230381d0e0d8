#include "scenarios/fleets/read_work.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/graph/lane_reach.hpp"
#include "geometry/plane/floor_plan.hpp"
#include "protocol/jobs/site.hpp"
#include "scenarios/document/json.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/fleets/places.hpp"

namespace fleetpact {
namespace {

std::vector<Field> items_up_to(const Field& list, std::int64_t most) {
  std::vector<Field> items = list.items();
  if (std::ssize(items) > most) list.fail(fmt::format("the list is beyond the limit of {}", most));
  return items;
}

/// `taken` has where each id was first given.
std::string read_new_id(const Field& item, std::map<std::string, std::string>& taken,
                        std::size_t longest = limits::kIdCharacters) {
  const Field id = item.require("id");
  const std::optional<std::u32string> codes = code_points(id.text());
  if (!codes || codes->empty() || codes->size() > longest || std::ranges::any_of(*codes, is_control))
    id.fail(fmt::format("an id has 1 to {} characters of UTF-8, and no control characters", longest));
  if (const auto [other, is_new] = taken.emplace(id.text(), id.node().where()); !is_new)
    id.fail(
        fmt::format("the id {} is used at {} too; give each its own", in_quotes(id.text()), other->second));
  return id.text();
}

Pose read_station_pose(const Field& at, const std::string& name, const Map& map) {
  const Pose pose = Places(map, {}).pose(at);
  const Point place = pose.position;
  const auto refuse = [&](std::string_view problem) {
    at.fail(fmt::format("station {} at [{:g}, {:g}] {}", in_quotes(name), place.x, place.y, problem));
  };
  if (!map.plane && centre_of(cell_at(place)) != place)
    refuse("is between cells; on a grid, use whole numbers");
  if (!map.lanes && !(map.plane ? map.plane->is_free(place) : map.grid->is_free(cell_at(place))))
    refuse("is in a wall or off the map; move it into free space");
  return pose;
}

std::vector<StationId> read_station_list(const Field& list, const StationNames& names, std::int64_t most) {
  std::vector<StationId> stations;
  for (const Field& name : items_up_to(list, most)) stations.push_back(names.id_of(name));
  if (stations.empty()) list.fail("the list is empty; name a station");
  return stations;
}

/// For each stop of a stream's jobs, the stations that it is drawn from.
std::vector<std::vector<StationId>> read_stop_choices(const Field& stream,
                                                      std::span<const Station> stations) {
  std::vector<std::vector<StationId>> choices;
  if (const auto stops = stream.find("stops")) {
    const StationNames names(stations);
    for (const Field& stop : items_up_to(*stops, limits::kStops))
      choices.push_back(read_station_list(stop, names, limits::kStations));
    if (choices.empty()) stops->fail("the list is empty; give a list of stations for each stop");
    return choices;
  }
  std::vector<StationId> work;
  for (std::size_t at = 0; at < stations.size(); ++at) {
    if (stations[at].kind == Station::Kind::work) work.push_back(static_cast<StationId>(at));
  }
  if (work.size() < 2) stream.fail("a stream needs two work stations, or its own 'stops'");
  return {work, work};
}

/// Its count is that of the jobs that come within the duration.
JobStream read_stream(const Field& field, const Scenario& scenario) {
  field.allow_keys({"rate", "count", "stops"});
  JobStream stream{field.require("rate").positive()};
  const std::optional<Field> count = field.find("count");
  if (!count && !scenario.duration)
    field.fail("a stream has to end; give it a 'count', or the scenario a 'duration'");
  stream.count = count ? count->whole(1, limits::kJobs) : limits::kJobs + 1;
  stream.stops = read_stop_choices(field, scenario.setting.stations);
  JobDraw draw(stream, scenario.setting);
  do draw.advance();
  while (!draw.is_over() && draw.release() < scenario.duration.value_or(Tick{limits::kTicks}));
  stream.count = index_of(draw.id());
  if (stream.count > limits::kJobs)
    field.fail(fmt::format("that makes more than {} jobs; lower the rate, or give a 'count'", limits::kJobs));
  return stream;
}

}  // namespace

StationNames::StationNames(std::span<const Station> stations) : stations_(stations) {
  for (std::size_t at = 0; at < stations.size(); ++at)
    ids_.emplace(stations[at].name, static_cast<StationId>(at));
}

StationId StationNames::id_of(const Field& name) const {
  const auto found = ids_.find(name.text());
  if (found == ids_.end())
    name.fail(fmt::format("there is no station {}; list it under 'stations'", in_quotes(name.text())));
  return found->second;
}

std::vector<Station> read_stations(const Field& top, const Map& map) {
  std::vector<Station> stations;
  std::map<std::string, std::size_t> of_the_map;
  for (const LaneMap::Station& drawn :
       map.lanes ? std::span(map.lanes->stations()) : std::span<const LaneMap::Station>()) {
    of_the_map.emplace(drawn.name, stations.size());
    stations.push_back(
        {drawn.name, pose_on(*map.lanes, drawn.node), 0, static_cast<Station::Kind>(drawn.kind)});
  }
  const std::optional<Field> list = top.find("stations");
  if (!list) return stations;
  std::map<std::string, std::string> taken;
  for (const Field& item : items_up_to(*list, limits::kStations)) {
    item.allow_keys({"id", "at", "dwell", "kind", "action"});
    const std::string name =
        read_new_id(item, taken, map.lanes ? limits::kSiteNameCharacters : limits::kIdCharacters);
    const auto known = of_the_map.find(name);
    Station& station =
        known == of_the_map.end() ? stations.emplace_back(Station{name}) : stations[known->second];
    if (known == of_the_map.end() || item.find("at"))
      station.at = read_station_pose(item.require("at"), station.name, map);
    if (const auto dwell = item.find("dwell")) station.dwell = dwell->number(0, limits::kMagnitude);
    if (const auto kind = item.find("kind"))
      station.kind = static_cast<Station::Kind>(kind->choice(kStationKindNames));
    if (const auto action = item.find("action")) {
      if (action->node().kind != Node::Kind::table) action->fail("expected a table, such as {type: drop}");
      station.action = to_json(action->node());
    }
  }
  return stations;
}

void check_room_at_stations(const Field& top, const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  // A site may have stations that are meant for smaller robots, and no job need lead there.
  if (!setting.map.plane || setting.map.lanes || setting.stations.empty()) return;
  double core = 0;
  for (const Mission& robot : scenario.robots) {
    if (jobs::takes_jobs(robot)) core = std::max(core, robot.body.shape().core());
  }
  const std::vector<Field> items = top.require("stations").items();
  for (std::size_t at = 0; at < items.size(); ++at) {
    const Station& station = setting.stations[at];
    const double room = setting.map.plane->clearance(station.at.position);
    if (room >= core - kTouchDepth) continue;
    items[at].fail(fmt::format(
        "station {} is {:.3g} m from a wall, and a robot on it needs {:.3g} m; move it further away",
        in_quotes(station.name), room, core));
  }
}

void read_jobs(const Field& top, Scenario& scenario) {
  const std::optional<Field> list = top.find("jobs");
  if (!list) return;
  if (list->node().kind == Node::Kind::table) {
    scenario.job_stream = read_stream(*list, scenario);
    return;
  }
  const StationNames names(scenario.setting.stations);
  std::map<std::string, std::string> taken;
  for (const Field& item : items_up_to(*list, limits::kJobs)) {
    item.allow_keys({"id", "stops", "release", "priority"});
    Job job{read_new_id(item, taken)};
    job.stops = read_station_list(item.require("stops"), names, limits::kStops);
    if (const auto release = item.find("release")) job.release = {release->whole(0, limits::kTicks)};
    if (const auto priority = item.find("priority"))
      job.priority = priority->whole(-limits::kPriority, limits::kPriority);
    scenario.jobs.push_back(std::move(job));
  }
}

}  // namespace fleetpact
