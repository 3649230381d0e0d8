// What the robots of outside vehicles say to each other, on Channel::body.
#pragma once

#include <string_view>
#include <variant>

#include "protocol/core/message.hpp"
#include "protocol/safety/base_guard.hpp"

namespace fleetpact::vehicle {

/// The sender's vehicle is astray.
struct Alarm {
  static auto fields(auto& /*self*/, auto&& visit) { return visit(); }
};

using Mail = std::variant<BaseGuard::Ask, BaseGuard::Consent, Alarm>;

}  // namespace fleetpact::vehicle
