#pragma once

#include <string>

#include "protocol/core/method.hpp"

namespace fleetpact {

/// Throws BadInput if the method, as it is set up, has an arbiter that does not know the setting's kind. One
/// that has no use for an arbiter runs under any.
inline void check_arbiter(const Registry& registry, const std::string& name, const Method& method,
                          const Setting& setting) {
  if (setting.arbiter != ArbiterKind::hybrid || find_method(registry, name).abilities.hybrid) return;
  if (method.arbiter(Epoch{})) require_ability(registry, name, &Abilities::hybrid);
}

}  // namespace fleetpact
