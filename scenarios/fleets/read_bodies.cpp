#include "scenarios/fleets/read_bodies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"

namespace fleetpact {
namespace {

constexpr std::array<std::string_view, 1> kKinds{"vda5050"};
constexpr std::array<std::string_view, 2> kVersions{"2.0.0", "2.1.0"};

std::string read_name(const Field& field) {
  const std::optional<std::u32string> codes = code_points(field.text());
  if (!codes || codes->empty() || codes->size() > limits::kIdCharacters ||
      std::ranges::any_of(*codes, is_control)) {
    field.fail(fmt::format("expected 1 to {} characters of UTF-8, and no control characters",
                           limits::kIdCharacters));
  }
  return field.text();
}

std::string read_topic_level(const Field& field) {
  if (field.text().find_first_of("/+#$") != std::string::npos)
    field.fail("this is part of an MQTT topic, so it cannot hold any of / + # $");
  return read_name(field);
}

/// Reports what `read` throws at the place of `field`.
auto blaming(const Field& field, auto read) {
  try {
    return read();
  } catch (const BadInput& problem) {
    field.fail(problem.what());
  }
}

std::filesystem::path readable_file(const std::optional<Field>& field) {
  if (!field) return {};
  blaming(*field, [&] { return read_bytes(field->path()); });
  return field->path();
}

std::string read_password(const Field& file) {
  const std::string text = blaming(file, [&] { return read_text(file.path()); });
  std::string password = text.substr(0, text.find('\n'));
  if (password.empty()) file.fail("the first line of that file is empty; put the password there");
  return password;
}

BrokerAccess read_access(const Field& bodies) {
  const Field broker = bodies.require("broker");
  const std::string& address = broker.text();
  BrokerAccess access{blaming(broker, [&] { return Address::parse(address); })};
  if (access.address.port == 0) broker.fail("a broker has a port from 1 to 65535");
  access.ca_file = readable_file(bodies.find("ca_file"));
  access.cert_file = readable_file(bodies.find("cert_file"));
  access.key_file = readable_file(bodies.find("key_file"));
  if (access.cert_file.empty() != access.key_file.empty() ||
      (!access.cert_file.empty() && access.ca_file.empty())) {
    bodies.fail("a certificate of our own takes all of 'cert_file', 'key_file' and 'ca_file'");
  }
  if (const auto username = bodies.find("username")) access.username = read_name(*username);
  if (const auto file = bodies.find("password_file")) {
    if (access.username.empty()) file->fail("a password needs a 'username'");
    if (access.ca_file.empty() && !access.address.is_loopback())
      file->fail("the password would cross the network in the clear; give 'ca_file' to use TLS");
    access.password = read_password(*file);
  }
  return access;
}

/// Each of its two keys may come from the defaults.
VehicleName read_vehicle(const Field& robot, const std::optional<Field>& shared) {
  const Field own = robot.require("vehicle");
  own.allow_keys({"manufacturer", "serial"});
  const auto part = [&](std::string_view key) {
    return read_topic_level(!own.find(key) && shared && shared->find(key) ? shared->require(key)
                                                                          : own.require(key));
  };
  return {part("manufacturer"), part("serial")};
}

std::vector<VehicleName> read_vehicles(const Field& top, const Scenario& scenario) {
  const Field robots = top.require("robots");
  if (robots.node().is_scalar()) robots.fail("with 'bodies', list the robots, each with its 'vehicle'");
  if (scenario.robots.size() > kMaxVehicles)
    robots.fail(fmt::format("the fleet is beyond the limit of {} vehicles", kMaxVehicles));
  const std::optional<Field> defaults = top.find("defaults");
  const std::optional<Field> shared = defaults ? defaults->find("vehicle") : std::nullopt;
  if (shared) shared->allow_keys({"manufacturer", "serial"});
  std::vector<VehicleName> vehicles;
  for (const Field& item : robots.items()) {
    const Field robot(item.node(), "robot " + in_quotes(scenario.robots[vehicles.size()].name));
    VehicleName name = read_vehicle(robot, shared);
    if (const auto twin = std::ranges::find(vehicles, name); twin != vehicles.end()) {
      const Mission& other = scenario.robots[static_cast<std::size_t>(twin - vehicles.begin())];
      robot.fail(fmt::format("robot {} has this vehicle too; give each its own", in_quotes(other.name)));
    }
    vehicles.push_back(std::move(name));
  }
  return vehicles;
}

}  // namespace

std::optional<OutsideBodies> read_bodies(const Node& document, const Scenario& scenario,
                                         const Registry& methods) {
  const Field top(document, "");
  if (!top.find("bodies")) return std::nullopt;
  const Field given = top.require("bodies");
  given.allow_keys({"kind", "broker", "interface", "version", "map_id", "position_error", "username",
                    "password_file", "ca_file", "cert_file", "key_file"});
  given.require("kind").choice(kKinds);
  OutsideBodies bodies;
  bodies.broker = read_access(given);
  if (const auto interface = given.find("interface")) bodies.interface = read_topic_level(*interface);
  if (const auto version = given.find("version")) bodies.version = kVersions[version->choice(kVersions)];
  bodies.map_id = read_name(given.require("map_id"));
  if (const auto error = given.find("position_error")) bodies.position_error = error->positive();
  bodies.vehicles = read_vehicles(top, scenario);
  if (const auto tick = top.find("tick")) tick->number(0.01, 1);
  blaming(given, [&] { check_vehicles(scenario, methods, bodies); });
  return bodies;
}

std::vector<std::filesystem::path> files_of_bodies(const Field& top) {
  std::vector<std::filesystem::path> files;
  const std::optional<Field> bodies = top.find("bodies");
  for (const std::string_view key : {"password_file", "ca_file", "cert_file", "key_file"}) {
    if (const auto file = bodies ? bodies->find(key) : std::nullopt) files.push_back(file->path());
  }
  return files;
}

}  // namespace fleetpact
