#include "runtime/vda5050/json.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <ctime>

namespace fleetpact::vehicles {
namespace {

using Json = nlohmann::json;
using vehicle::node_id;
using vehicle::Order;
using vehicle::State;

constexpr int kMaxNesting = 32;
constexpr double kMaxCoordinate = 1e9;
constexpr std::size_t kMaxQuoted = 300;

std::string timestamp(std::chrono::system_clock::time_point moment) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(moment);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 32> text{};
  const std::size_t length = std::strftime(text.data(), text.size(), "%FT%T", &parts);
  const auto milliseconds = std::chrono::floor<std::chrono::milliseconds>(moment.time_since_epoch());
  return fmt::format("{}.{:03}Z", std::string_view(text.data(), length), milliseconds.count() % 1000);
}

Json headed(const Header& header) {
  const VehicleName& name = header.bodies.vehicles[header.robot];
  return {{"headerId", header.id},
          {"timestamp", timestamp(header.sent)},
          {"version", header.bodies.version},
          {"manufacturer", name.manufacturer},
          {"serialNumber", name.serial}};
}

/// Vehicles of version 2.0.0 disagree on the spelling of two fields, so they get both.
bool needs_both_spellings(const OutsideBodies& bodies) { return bodies.version == "2.0.0"; }

Json node_position(const OutsideBodies& bodies, Point at) {
  Json position{
      {"x", at.x}, {"y", at.y}, {"mapId", bodies.map_id}, {"allowedDeviationXY", bodies.position_error}};
  if (needs_both_spellings(bodies)) position["allowedDeviationXy"] = bodies.position_error;
  return position;
}

/// A vehicle's words, cut short and with nothing that a terminal would obey.
std::string printable(std::string text) {
  const auto continues_a_character = [](char byte) { return (static_cast<unsigned char>(byte) >> 6U) == 2; };
  std::size_t length = std::min(text.size(), kMaxQuoted);
  while (length > 0 && continues_a_character(text[length])) --length;
  text.resize(length);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte < 0x20 || byte == 0x7F) text[at] = ' ';
    if (byte == 0xC2 && static_cast<unsigned char>(text[at + 1]) < 0xA0) text.replace(at, 2, " ");
  }
  return text;
}

auto parse(std::string_view payload, auto read) {
  if (payload.size() > kMaxPayloadBytes) throw BadInput(fmt::format("it is over {} bytes", kMaxPayloadBytes));
  const auto limit_nesting = [](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
    if (depth > kMaxNesting) throw BadInput(fmt::format("it is nested over {} deep", kMaxNesting));
    return true;
  };
  try {
    return read(Json::parse(payload, limit_nesting));
  } catch (const Json::parse_error&) {
    throw BadInput("it is not JSON");
  } catch (const Json::exception& error) {
    throw BadInput(printable(error.what()));
  }
}

/// An optional field. Some vehicles write null for one that they leave out.
template <class Value>
Value value_or(const Json& object, const char* key, const Value& fallback) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? fallback : found->get<Value>();
}

std::optional<Pose> pose_in(const Json& message, std::string_view map_id) {
  const auto position = message.find("agvPosition");
  if (position == message.end() || position->is_null() || !position->at("positionInitialized").get<bool>() ||
      position->at("mapId").get<std::string>() != map_id) {
    return std::nullopt;
  }
  const Pose pose{{position->at("x").get<double>(), position->at("y").get<double>()},
                  position->at("theta").get<double>()};
  if (std::max({std::abs(pose.position.x), std::abs(pose.position.y), std::abs(pose.heading)}) >
      kMaxCoordinate)
    throw BadInput("its position is out of range");
  return pose;
}

void read_condition(const Json& message, State& state) {
  for (const Json& error : message.at("errors")) {
    const auto description = value_or<std::string>(error, "errorDescription", "");
    state.error = printable(error.at("errorType").get<std::string>() +
                            (description.empty() ? "" : " (" + description + ")"));
    if (error.at("errorLevel").get<std::string>() != "FATAL") continue;
    state.hindrance = "has a fatal error";
    return;
  }
  const Json& safety = message.at("safetyState");
  const auto mode = message.at("operatingMode").get<std::string>();
  if (safety.at("eStop").get<std::string>() != "NONE") {
    state.hindrance = "is in an emergency stop";
  } else if (safety.at("fieldViolation").get<bool>()) {
    state.hindrance = "has something in its protective field";
  } else if (mode != "AUTOMATIC" && mode != "SEMIAUTOMATIC") {
    state.hindrance = "is in the operating mode " + printable(mode);
  } else if (value_or(message, "paused", false)) {
    state.hindrance = "is paused";
  }
}

}  // namespace

std::string order_json(const Header& header, const Order& order, double max_speed) {
  Json nodes = Json::array();
  Json edges = Json::array();
  for (std::size_t at = 0; at < order.base.size() + order.horizon.size(); ++at) {
    const bool released = at < order.base.size();
    const Point place = released ? order.base[at] : order.horizon[at - order.base.size()];
    const std::int64_t node = order.first_node + static_cast<std::int64_t>(at);
    const std::string id = node_id(order.id, node);
    nodes.push_back({{"nodeId", id},
                     {"sequenceId", 2 * node},
                     {"released", released},
                     {"nodePosition", node_position(header.bodies, place)},
                     {"actions", Json::array()}});
    if (at == 0) continue;
    edges.push_back({{"edgeId", id + "e"},
                     {"sequenceId", (2 * node) - 1},
                     {"released", released},
                     {"startNodeId", node_id(order.id, node - 1)},
                     {"endNodeId", id},
                     {"maxSpeed", max_speed},
                     {"actions", Json::array()}});
  }
  Json message = headed(header);
  message["orderId"] = order.id;
  message["orderUpdateId"] = order.update_id;
  message["nodes"] = std::move(nodes);
  message["edges"] = std::move(edges);
  return message.dump();
}

std::string action_json(const Header& header, InstantAction action, const std::string& action_id) {
  const Json entry{{"actionType", action == InstantAction::cancel_order ? "cancelOrder" : "stateRequest"},
                   {"actionId", action_id},
                   {"blockingType", "NONE"}};
  Json message = headed(header);
  message["actions"] = Json::array({entry});
  if (needs_both_spellings(header.bodies)) message["instantActions"] = Json::array({entry});
  return message.dump();
}

State parse_state(std::string_view payload, std::string_view map_id) {
  return parse(payload, [&](const Json& message) {
    State state;
    state.order_id = message.at("orderId").get<std::string>();
    const Json& update = message.at("orderUpdateId");
    if (!update.is_number_integer()) throw BadInput("its orderUpdateId is no whole number");
    state.order_update_id = update.get<std::int64_t>();
    state.last_node_id = message.at("lastNodeId").get<std::string>();
    state.is_driving = message.at("driving").get<bool>();
    state.is_busy =
        state.is_driving || !message.at("nodeStates").empty() || !message.at("edgeStates").empty();
    state.pose = pose_in(message, map_id);
    read_condition(message, state);
    return state;
  });
}

std::optional<Pose> parse_visualization(std::string_view payload, std::string_view map_id) {
  return parse(payload, [&](const Json& message) { return pose_in(message, map_id); });
}

bool parse_connection(std::string_view payload) {
  return parse(payload, [](const Json& message) {
    return message.at("connectionState").get<std::string>() == "ONLINE";
  });
}

}  // namespace fleetpact::vehicles
