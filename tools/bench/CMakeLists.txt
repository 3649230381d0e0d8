file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fleetpact-bench)
fleetpact_sources(fleetpact-bench ${sources})
target_link_libraries(fleetpact-bench PRIVATE fleetpact_tools)
# It starts the program beside it as its nodes.
add_dependencies(fleetpact-bench fleetpact)
