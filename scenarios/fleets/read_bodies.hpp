#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "runtime/vda5050/outside.hpp"
#include "scenarios/document/field.hpp"

namespace fleetpact {

/// The key `bodies`, if `document` has it, and the `vehicle` of each robot of `scenario`, which was read
/// from it. Throws BadInput.
std::optional<OutsideBodies> read_bodies(const Node& document, const Scenario& scenario,
                                         const Registry& methods);

/// The files that the key `bodies` of `top` names, if it has that.
std::vector<std::filesystem::path> files_of_bodies(const Field& top);

}  // namespace fleetpact
