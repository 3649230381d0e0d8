#pragma once

#include <string>
#include <string_view>

#include "geometry/map.hpp"

namespace fleetpact {

/// A map that has lanes as SVG, with its zones, nodes and stations. Each node's name shows under the pointer.
std::string site_picture(const Map& map, std::string_view title);

}  // namespace fleetpact
