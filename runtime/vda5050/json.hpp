// VDA 5050's messages as JSON, in versions 2.0.0 and 2.1.0.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "protocol/core/method.hpp"
#include "runtime/vda5050/bodies.hpp"
#include "runtime/vda5050/tracker.hpp"

namespace fleetpact::vehicles {

inline constexpr std::size_t kMaxPayloadBytes = std::size_t{1} << 20U;

struct Header {
  const OutsideBodies& bodies;
  std::size_t robot = 0;
  std::uint32_t id = 0;  ///< Counts the messages of one topic.
  std::chrono::system_clock::time_point sent{};
};

std::string order_json(const Header& header, const vehicle::Order& order, double max_speed);
std::string action_json(const Header& header, InstantAction action, const std::string& action_id);

// These throw BadInput for a message that is too long, is no JSON, or lacks a field that they need.

vehicle::State parse_state(std::string_view payload, std::string_view map_id);
/// Empty if it has no position on that map.
std::optional<Pose> parse_visualization(std::string_view payload, std::string_view map_id);
/// Whether the vehicle is online.
bool parse_connection(std::string_view payload);

}  // namespace fleetpact::vehicles
