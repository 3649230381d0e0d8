#pragma once

#include <memory>

#include "protocol/core/method.hpp"

namespace fleetpact::none {

std::unique_ptr<Method> in_the_plane(const Setting& setting);

}  // namespace fleetpact::none
