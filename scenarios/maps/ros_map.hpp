// The maps of ROS's map_server: a YAML file that names an image.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geometry/plane/floor_plan.hpp"

namespace fleetpact {

/// By its extension.
bool is_ros_map(const std::filesystem::path& file);

/// Occupied and unknown pixels both block. What was assumed or ignored is added to `warnings`. Throws
/// BadInput.
Raster read_ros_map(const std::filesystem::path& file, std::vector<std::string>* warnings = nullptr);

/// The image that a map names, if it names one. Throws BadInput.
std::optional<std::filesystem::path> ros_map_image(const std::filesystem::path& file);

}  // namespace fleetpact
