#include "protocol/core/method.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fleetpact {
namespace {

std::string names_in(const Registry& registry, const char* separator, bool Abilities::*ability = nullptr) {
  std::string names;
  for (const MethodInfo& method : registry) {
    if (ability == nullptr || method.abilities.*ability)
      names += (names.empty() ? "" : separator) + method.name;
  }
  return names;
}

std::string what_it_cannot(const MethodInfo& method, bool Abilities::*ability) {
  if (ability == &Abilities::live_goals) return "take goals while it runs";
  if (ability == &Abilities::hybrid) return "run under the hybrid arbiter";
  if (ability == &Abilities::lanes) return "keep to a site's lanes: it chooses its ways over the open floor";
  return method.perception == Perception::range_sensor
             ? "drive outside vehicles: it needs a range sensor, and VDA 5050 carries no scans"
             : "drive outside vehicles: it does not declare that it can wait for one and keep it clear of "
               "others";
}

}  // namespace

const MethodInfo& find_method(const Registry& registry, const std::string& name) {
  const auto found = std::ranges::find(registry, name, &MethodInfo::name);
  if (found != registry.end()) return *found;
  throw BadInput(fmt::format("there is no method '{}'; use one of {}", name, names_in(registry, ", ")));
}

const MethodInfo& require_ability(const Registry& registry, const std::string& name,
                                  bool Abilities::*ability) {
  const MethodInfo& method = find_method(registry, name);
  if (method.abilities.*ability) return method;
  const std::string able = names_in(registry, " or ", ability);
  throw BadInput(fmt::format("{} cannot {}{}", name, what_it_cannot(method, ability),
                             able.empty() ? "" : "; use " + able));
}

}  // namespace fleetpact
