#include "scenarios/read_hosts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "scenarios/document/field.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/key_files.hpp"
#include "scenarios/targets.hpp"

namespace fleetpact {
namespace {

constexpr int kHostsVersion = 1;
constexpr double kLongestTimeout = 3600;

/// Calls `read`, and says where in the file a complaint from it belongs.
auto about(const Field& field, auto read) {
  try {
    return read();
  } catch (const BadInput& error) {
    field.fail(error.what());
  }
}

class HostsReader {
 public:
  HostsReader(const Scenario& scenario, std::vector<std::filesystem::path>& inputs)
      : scenario_(scenario), inputs_(inputs), targets_(scenario.robots) {}

  Deployment read(const Field& top) {
    if (const auto version = top.find("version"); version && version->positive() != kHostsVersion) {
      version->fail(fmt::format("this fleetpact reads version {}; use a newer one", kHostsVersion));
    }
    top.allow_keys({"version", "key", "timeout", "hosts"});
    if (const auto timeout = top.find("timeout"))
      deployment_.timeout_seconds = timeout->number(1, kLongestTimeout);
    if (const auto key = top.find("key")) {
      const std::filesystem::path file = inputs_.emplace_back(key->path());
      deployment_.key = about(*key, [&] { return read_secret_key(file); });
    }
    const Field list = top.require("hosts");
    const std::vector<Field> items = list.items();
    if (items.size() > hosts::kMaxHosts) list.fail(fmt::format("the limit is {} hosts", hosts::kMaxHosts));
    for (const Field& item : items) deployment_.hosts.push_back(read_host(item));
    about(list, [&] { return place_robots(scenario_, deployment_); });
    return deployment_;
  }

 private:
  Deployment::Host read_host(const Field& item) {
    item.allow_keys({"name", "address", "key", "robots"});
    const Contact contact = read_contact(item);
    const std::optional<Field> name = item.find("name");
    Deployment::Host host{name ? read_name(*name) : contact.address.text(), contact};
    for (const Deployment::Host& other : deployment_.hosts) {
      const char* shared = other.contact.address == contact.address          ? "address"
                           : other.name == host.name                         ? "name"
                           : contact.key && other.contact.key == contact.key ? "key"
                                                                             : nullptr;
      if (shared != nullptr)
        item.fail(fmt::format("host {} has this {} already; give each its own", other.name, shared));
    }
    if (const auto robots = item.find("robots")) {
      host.robots.emplace();
      for (const Field& robot : robots->items()) {
        if (!placed_.insert(host.robots->emplace_back(targets_(robot))).second) {
          robot.fail(in_quotes(robot.text()) + " is listed twice; keep it on one host");
        }
      }
    }
    return host;
  }

  static std::string read_name(const Field& name) {
    const std::optional<std::u32string> letters = code_points(name.text());
    if (!letters || letters->empty() || letters->size() > limits::kIdCharacters ||
        std::ranges::any_of(*letters, is_control)) {
      name.fail(fmt::format("expected from 1 to {} characters of plain UTF-8 text", limits::kIdCharacters));
    }
    return name.text();
  }

  Contact read_contact(const Field& item) {
    const Field address = item.require("address");
    const std::string text = lower_case(trimmed(address.text()));
    Contact contact{about(address, [&] { return Address::parse(text); })};
    if (contact.address.port == 0) address.fail("expected the port that the node printed, not 0");
    const std::optional<Field> key = item.find("key");
    if (!deployment_.key) {
      if (!key && contact.address.is_loopback()) return contact;
      item.fail(fmt::format(
          "a host that {} needs the run's own `key` at the top of this file; `fleetpact keygen` makes one",
          key ? "has a key" : "is not on loopback"));
    }
    if (!key) item.fail("a run that has a key needs each host's public `key`");
    const std::filesystem::path file = inputs_.emplace_back(key->path());
    const std::vector<PublicKey> keys = about(*key, [&] { return read_public_keys(file); });
    if (keys.size() > 1) key->fail("that file holds several keys; name this host's own .pub file");
    contact.key = keys.front();
    return contact;
  }

  const Scenario& scenario_;
  std::vector<std::filesystem::path>& inputs_;
  Targets targets_;
  std::unordered_set<RobotId> placed_;
  Deployment deployment_;
};

}  // namespace

Deployment read_hosts(const std::filesystem::path& file, const Scenario& scenario,
                      std::vector<std::filesystem::path>& inputs) {
  inputs.push_back(file);
  const Node document = read_document(file);
  return HostsReader(scenario, inputs).read(Field(document, ""));
}

}  // namespace fleetpact
