// JSON written piece by piece, for streams too long to build as documents.
#pragma once

#include <string>
#include <string_view>

namespace fleetpact {

std::string json_string(std::string_view text);
/// With every digit. JSON has no infinity, so that is null.
std::string json_number(double number);

/// Joins what `write` makes of each item, which may be several values, into a list.
template <class Items, class Write>
std::string json_list(Items&& items, const Write& write) {
  std::string list = "[";
  for (const auto& item : items) list.append(list.size() > 1 ? "," : "").append(write(item));
  list += ']';
  return list;
}

}  // namespace fleetpact
