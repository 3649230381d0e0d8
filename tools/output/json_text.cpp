#include "tools/output/json_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scenarios/document/json.hpp"

namespace fleetpact {

std::string json_string(std::string_view text) { return to_json(Node::of_text(std::string(text))); }

std::string json_number(double number) { return std::isfinite(number) ? fmt::format("{}", number) : "null"; }

}  // namespace fleetpact
