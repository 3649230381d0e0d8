cmake_minimum_required(VERSION 3.25)
project(polite LANGUAGES CXX)

set(FLEETPACT_GIT "" CACHE STRING "A repository to build fleetpact from, in place of an installed one")
if(FLEETPACT_GIT)
  include(FetchContent)
  FetchContent_Declare(fleetpact GIT_REPOSITORY ${FLEETPACT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(fleetpact)
else()
  find_package(fleetpact 0.1 REQUIRED)
endif()

add_executable(polite polite.cpp)
target_link_libraries(polite PRIVATE fleetpact::fleetpact)
