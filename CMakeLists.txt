cmake_minimum_required(VERSION 3.25)
project(fleetpact VERSION 0.1.0 LANGUAGES CXX)

option(FLEETPACT_TESTS "Build the tests and the benchmark program" ${PROJECT_IS_TOP_LEVEL})
option(FLEETPACT_UNITY "Compile each folder as one translation unit" ON)
option(FLEETPACT_FUZZ "Link the fuzz targets with libFuzzer, as the preset `fuzz` does" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

# From the bottom up: a layer may include only those before it.
add_subdirectory(geometry)
add_subdirectory(protocol)
add_subdirectory(actors)
add_subdirectory(runtime)
add_subdirectory(scenarios)
add_subdirectory(tools)

include(cmake/Install.cmake)

if(FLEETPACT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tools/bench)
endif()
if(FLEETPACT_TESTS OR FLEETPACT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
