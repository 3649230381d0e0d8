// The one header that a program of your own includes. docs/library.md says what it promises.
#pragma once

#include "geometry/graph/lane_map.hpp"
#include "geometry/grid/distance_field.hpp"
#include "geometry/hash.hpp"
#include "geometry/plane/planner.hpp"
#include "protocol/arbitration/consensus.hpp"
#include "protocol/core/active_goal.hpp"
#include "protocol/core/sketch.hpp"
#include "protocol/methods/registry.hpp"
#include "protocol/motion/follower.hpp"
#include "protocol/safety/grid_guard.hpp"
#include "runtime/sim/run.hpp"
#include "scenarios/read_scenario.hpp"
#include "tools/cli/program.hpp"
#include "tools/experiments/chaos.hpp"
