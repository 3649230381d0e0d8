# All of the program but main(), so that a user's own program can offer the same commands.
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp experiments/*.cpp text/*.cpp)
add_library(fleetpact_tools STATIC ${sources})
target_link_libraries(fleetpact_tools PUBLIC fleetpact_scenarios fleetpact_runtime PRIVATE CLI11::CLI11)
set_source_files_properties(cli/command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS FLEETPACT_VERSION="${PROJECT_VERSION}"
  # CLI11 takes far longer to optimise than to run.
  COMPILE_OPTIONS -O0)

add_executable(fleetpact main.cpp)
target_link_libraries(fleetpact PRIVATE fleetpact_tools)
