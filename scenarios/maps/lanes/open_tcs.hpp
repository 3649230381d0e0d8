// The plant models of openTCS: XML in millimetres.
#pragma once

#include <string_view>

#include "scenarios/maps/lanes/lane_file.hpp"

namespace fleetpact {

LaneFile read_open_tcs_model(std::string_view xml, const Origin& origin);

}  // namespace fleetpact
