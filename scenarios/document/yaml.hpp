// Documents from and to YAML.
#pragma once

#include <string>
#include <string_view>

#include "scenarios/document/document.hpp"

namespace fleetpact {

/// Reads one document, with aliases and `<<` merges spelt out. Throws BadInput.
Node parse_yaml(std::string_view text, const Origin& origin);
/// Lays a document out as a person would: a line for each item of a long list.
std::string to_yaml(const Node& document);

}  // namespace fleetpact
