#pragma once

#include <string>
#include <string_view>

namespace fleetpact {

/// A user's text for HTML or SVG, as an element's content or a quoted attribute's value.
std::string escape_markup(std::string_view text);

}  // namespace fleetpact
