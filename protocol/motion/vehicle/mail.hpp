// What the robots of outside vehicles say to each other, on the radio that their methods use too.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "protocol/core/message.hpp"
#include "protocol/safety/base_guard.hpp"

namespace fleetpact::vehicle {

/// The sender's vehicle is astray.
struct Alarm {
  static auto fields(auto& /*self*/, auto&& visit) { return visit(); }
};

struct Mail {
  std::variant<BaseGuard::Ask, BaseGuard::Consent, Alarm> content;
  std::string tag = "base";

  /// A message is decoded as one type only, so this is told from a method's by its first bytes.
  static bool is_in(const Message& message) {
    return message.bytes().starts_with(
        "\x92\xa4"
        "base");
  }
  static auto fields(auto& self, auto&& visit) { return visit(self.tag, self.content); }
};

}  // namespace fleetpact::vehicle
