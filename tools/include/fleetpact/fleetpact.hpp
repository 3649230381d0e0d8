// The one header that a program of your own includes. docs/library.md says what it promises.
#pragma once

#include "geometry/distance_field.hpp"
#include "geometry/hash.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/errand.hpp"
#include "protocol/registry.hpp"
#include "protocol/sketch.hpp"
#include "runtime/run.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/cli/program.hpp"
#include "tools/experiments/chaos.hpp"
