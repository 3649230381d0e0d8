// Documents from and to JSON.
#pragma once

#include <string>
#include <string_view>

#include "protocol/core/method.hpp"
#include "scenarios/document/document.hpp"

namespace fleetpact {

/// An error of syntax, as opposed to a limit or a repeated key.
struct NotJson : BadInput {
  using BadInput::BadInput;
};

Node parse_json(std::string_view text, const Origin& origin);
/// On one line. A bare value that is no number or truth value becomes a string.
std::string to_json(const Node& document);

}  // namespace fleetpact
