// How much input the readers take. Each limit is well above real use; docs/scenarios.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fleetpact::limits {

inline constexpr std::size_t kFileBytes = std::size_t{64} << 20U;
inline constexpr std::size_t kNesting = 32;
/// Numbers, words, lists and tables in one document.
inline constexpr std::size_t kValues = 4'000'000;
/// The memory that all the copies made by YAML aliases may take.
inline constexpr std::size_t kAliasBytes = std::size_t{128} << 20U;

inline constexpr int kGridSide = 1'000'000;
inline constexpr std::int64_t kGridCells = 50'000'000;
/// Sides at which a free cell of a raster meets a blocked one.
inline constexpr std::int64_t kWallSides = 4'000'000;
/// Of one polygon of a map.
inline constexpr std::size_t kCorners = 10'000;
/// Of a lane map. A two-way lane counts twice.
inline constexpr std::size_t kLaneNodes = 100'000;
inline constexpr std::size_t kLanes = 400'000;
inline constexpr std::size_t kLanePoints = 2'000'000;
/// From one node to one other.
inline constexpr std::size_t kParallelLanes = 16;
inline constexpr std::size_t kZonesOverNode = 16;
/// Of a node, lane, station or zone of a lane map.
inline constexpr std::size_t kSiteNameCharacters = 256;
/// In m/s.
inline constexpr double kLowestSpeedLimit = 0.001;
/// How many ticks a body may take to stop from its top speed.
inline constexpr double kBrakingTicks = 2'000;
/// From one look through a range sensor to the next.
inline constexpr std::int64_t kCycleTicks = 500;
inline constexpr std::int64_t kRobots = 1'000'000;
/// Over the whole fleet, with trips spelt out.
inline constexpr std::int64_t kGoals = 10'000'000;
inline constexpr std::int64_t kStations = 10'000;
inline constexpr std::int64_t kJobs = 1'000'000;
/// Of one job.
inline constexpr std::int64_t kStops = 100;
/// Either way from 0.
inline constexpr std::int64_t kPriority = 1'000'000;
inline constexpr std::size_t kIdCharacters = 64;
inline constexpr std::int64_t kTicks = 1'000'000'000;
inline constexpr int kRounds = 100'000;
/// Of a delay, a burst of loss, and the radio's latency and jitter.
inline constexpr int kDelayTicks = 100'000;
/// In metres.
inline constexpr double kSensorError = 100;
/// In bits a second.
inline constexpr double kBitrate = 1e12;
/// Of any coordinate, length, speed or duration.
inline constexpr double kMagnitude = 1e9;

}  // namespace fleetpact::limits
