#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "protocol/core/method.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// The value of `map`: the name of a file, or a map written inline. It comes as a method of that habitat
/// needs it. What the user should know about it is added to `warnings`.
Map read_map(const Field& map, Habitat habitat, std::vector<std::string>* warnings = nullptr);

/// Every file that it names, or that those name.
std::vector<std::filesystem::path> files_of_map(const Field& map);

}  // namespace fleetpact
