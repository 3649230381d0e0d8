#pragma once

#include "protocol/core/method.hpp"

namespace fleetpact {

/// A main() with every command of `fleetpact`, for these methods. Returns the exit status.
int run_program(int argc, char** argv, const Registry& methods);

}  // namespace fleetpact
