#include "runtime/record/codecs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/graph/lane_map.hpp"
#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {
namespace {

/// Where the cells of a raster lie.
struct StoredFrame {
  double resolution = 1;
  Pose origin;

  static auto fields(auto& self, auto&& visit) { return visit(self.resolution, self.origin); }
};

struct StoredMap {
  std::uint32_t width = 0;           ///< 0 if there are no cells.
  std::string cells;                 ///< Row by row from y = 0: '.' is free and '@' blocked.
  std::optional<StoredFrame> frame;  ///< If the cells make a plane.
  bool plane_only = false;
  std::vector<Polygon> polygons;  ///< A boundary, and then the obstacles.
  std::optional<LaneMap::Drawing> lanes;

  static auto fields(auto& self, auto&& visit) {
    return visit(self.width, self.cells, self.frame, self.plane_only, self.polygons, self.lanes);
  }
};

/// Scenario's own list of members, out of reach of its Codec.
template <class Whole>
struct Members {
  Whole& scenario;
  static auto fields(auto& self, auto&& visit) { return Scenario::fields(self.scenario, visit); }
};

bool is_positive(double number) { return number > 0 && is_modest(number); }
bool is_amount(double number) { return number >= 0 && is_modest(number); }
bool are_modest(const std::vector<Point>& points) {
  return std::ranges::all_of(points, [](Point point) { return is_modest(point); });
}

std::shared_ptr<const Grid> cells_of(const StoredMap& stored) {
  if (stored.width == 0) return nullptr;
  expect(!stored.cells.empty() && stored.cells.size() % stored.width == 0, "the grid is not a rectangle");
  std::vector<std::uint8_t> free;
  for (const char cell : stored.cells) free.push_back(cell == '.' ? 1 : 0);
  return std::make_shared<const Grid>(static_cast<int>(stored.width),
                                      static_cast<int>(stored.cells.size() / stored.width), std::move(free));
}

std::shared_ptr<const FloorPlan> plane_of(const StoredMap& stored, const std::shared_ptr<const Grid>& cells) {
  if (const std::optional<StoredFrame>& frame = stored.frame) {
    expect(cells && is_positive(frame->resolution) && is_modest(frame->origin), "the raster is out of range");
    return std::make_shared<const FloorPlan>(Raster{cells, frame->resolution, frame->origin});
  }
  const std::vector<Polygon>& polygons = stored.polygons;
  if (polygons.empty()) return nullptr;
  for (const Polygon& polygon : polygons)
    expect(polygon.size() >= 3 && are_modest(polygon), "a polygon is out of range");
  return std::make_shared<const FloorPlan>(
      Outlines{polygons.front(), {polygons.begin() + 1, polygons.end()}});
}

void check(const Mission& mission) {
  const Body& body = mission.body;
  expect(is_modest(mission.start) && is_modest(mission.depart) && are_modest(mission.goals) &&
             (!mission.route || (are_modest(*mission.route) && !mission.goals.empty())),
         "a robot's mission is out of range");
  expect(is_positive(body.reach()) && is_positive(body.speed) && is_positive(body.accel.value_or(1)) &&
             is_positive(body.sight()) && body.cycle >= 1 && is_modest(Tick{body.cycle}),
         "a robot's body is out of range");
}

void check(const Fault& fault, std::size_t robots) {
  const auto is_known = [robots](RobotId id) { return is_among(id, robots); };
  expect(fault.kind <= Fault::Kind::pause, "a fault is of no known kind");
  expect(fault.probability >= 0 && fault.probability <= 1 && is_amount(fault.burst) &&
             is_modest(Tick{fault.ticks}),
         "a fault's strength is out of range");
  expect(is_modest(fault.at) && is_modest(fault.until.value_or(fault.at)), "a fault's time is out of range");
  expect(is_known(fault.target.value_or(kArbiter)), "a fault is aimed at no robot");
  for (const auto& group : fault.groups)
    expect(std::ranges::all_of(group, is_known), "a group has a stranger");
}

void check_work(const Scenario& scenario) {
  const std::vector<Station>& stations = scenario.setting.stations;
  expect(is_modest(scenario.duration.value_or(Tick{})), "the duration is out of range");
  for (const Station& station : stations) {
    expect(is_modest(station.at) && is_amount(station.dwell) && station.kind <= Station::Kind::charge,
           "a station is out of range");
  }
  const auto is_station = [&](StationId stop) { return index_of(stop) < stations.size(); };
  for (const Job& job : scenario.jobs) {
    expect(is_modest(job.release) && !job.stops.empty() && std::ranges::all_of(job.stops, is_station),
           "a job is out of range");
  }
  if (const std::optional<JobStream>& stream = scenario.job_stream) {
    const auto is_choice = [&](const std::vector<StationId>& choice) {
      return !choice.empty() && std::ranges::all_of(choice, is_station);
    };
    expect(scenario.jobs.empty() && stream->rate > 0 && stream->count > 0 &&
               stream->count <= std::numeric_limits<std::uint32_t>::max() && !stream->stops.empty() &&
               std::ranges::all_of(stream->stops, is_choice),
           "the stream of jobs is out of range");
  }
}

void check(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  expect(setting.map.grid || setting.map.plane, "the scenario has no map");
  expect(setting.arbiter <= ArbiterKind::hybrid, "the arbiter is of no known kind");
  expect(setting.range >= 0 && is_modest(setting.range) && is_modest(Tick{setting.rounds}),
         "the radio is out of range");
  const RadioModel& radio = scenario.radio;
  expect(is_amount(radio.latency) && is_amount(radio.jitter) && radio.bitrate >= 0 &&
             std::isfinite(radio.bitrate),
         "the radio's timing is out of range");
  expect(is_amount(setting.sensor_error), "the sensors' error is out of range");
  expect(setting.tick_seconds > 0 && is_modest(setting.tick_seconds), "the tick is out of range");
  const std::optional<VehicleTerms>& terms = setting.vehicles;
  expect(!terms || (is_positive(terms->position_error) && is_modest(terms->range)),
         "the vehicles' terms are out of range");
  for (const Mission& mission : scenario.robots) check(mission);
  for (const Fault& fault : scenario.faults) check(fault, scenario.robots.size());
  check_work(scenario);
}

}  // namespace

void wire::Codec<Map>::write(Writer& out, const Map& map) {
  StoredMap stored;
  stored.plane_only = !map.grid;
  const Grid* cells = map.grid.get();
  if (const auto* raster = map.plane ? std::get_if<Raster>(&map.plane->source()) : nullptr) {
    cells = raster->cells.get();
    stored.frame = {raster->resolution, raster->origin};
  } else if (map.plane) {
    const auto& outlines = std::get<Outlines>(map.plane->source());
    stored.polygons = outlines.obstacles;
    stored.polygons.insert(stored.polygons.begin(), outlines.boundary);
  }
  if (cells != nullptr) {
    stored.width = static_cast<std::uint32_t>(cells->width());
    for (const std::string& row : cells->rows()) stored.cells += row;
  }
  if (map.lanes) stored.lanes = map.lanes->drawing();
  Codec<StoredMap>::write(out, stored);
}

void wire::Codec<Map>::read(Reader& in, Map& map) {
  StoredMap stored;
  Codec<StoredMap>::read(in, stored);
  const std::shared_ptr<const Grid> cells = cells_of(stored);
  map = {.grid = stored.plane_only ? nullptr : cells, .plane = plane_of(stored, cells)};
  if (!stored.lanes) return;
  expect(map.plane && !map.grid && stored.lanes->is_valid(), "the lanes do not make a map");
  map.lanes = std::make_shared<const LaneMap>(std::move(*stored.lanes));
  expect(is_modest(map.lanes->bounds().low) && is_modest(map.lanes->bounds().high), "a lane is out of range");
}

void wire::Codec<Scenario>::write(Writer& out, const Scenario& scenario) {
  Codec<Members<const Scenario>>::write(out, {scenario});
}

void wire::Codec<Scenario>::read(Reader& in, Scenario& scenario) {
  Members<Scenario> members{scenario};
  Codec<Members<Scenario>>::read(in, members);
  check(scenario);
}

}  // namespace fleetpact
