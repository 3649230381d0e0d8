file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fleetpact-bench ${sources})
target_link_libraries(fleetpact-bench PRIVATE fleetpact_scenarios)
