#pragma once

#include <string>
#include <string_view>

namespace fleetpact {

/// Deflates `text` and spells that in base64. Besides being small, it can hold no markup.
std::string pack(std::string_view text);

}  // namespace fleetpact
