#include "protocol/methods/abilities.hpp"

#include <fmt/core.h>

#include "protocol/core/method.hpp"

namespace fleetpact {
namespace {

void require_live(const std::string& method, const std::string& what) {
  if (method == "precedence" || method == "discof") return;
  throw BadInput(fmt::format("{} cannot {}; use precedence or discof", method, what));
}

}  // namespace

void check_takes_live_goals(const std::string& method) { require_live(method, "take goals while it runs"); }

void check_drives_vehicles(const std::string& method) {
  std::string reason = "it has not been made to wait for a vehicle";
  if (method == "none") reason = "it avoids no collision";
  if (method == "cocktail") reason = "it needs a range sensor, and VDA 5050 carries no scans";
  require_live(method, "drive outside vehicles: " + reason);
}

bool plans_on_cells(const std::string& method) { return method == "discof"; }

}  // namespace fleetpact
