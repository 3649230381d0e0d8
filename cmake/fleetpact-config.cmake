# For find_package(fleetpact), which defines the target fleetpact::fleetpact.
# The library is static, so a program links what it depends on too.

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/fleetpact-targets.cmake)
