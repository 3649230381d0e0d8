# All of the program but main(), so that a user's own program can offer the same commands.
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp experiments/*.cpp output/*.cpp web/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/parser.cpp)
add_library(fleetpact_tools STATIC cli/parser.cpp)
fleetpact_sources(fleetpact_tools ${sources})
target_include_directories(fleetpact_tools INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(fleetpact_tools INTERFACE cxx_std_20)
target_link_libraries(fleetpact_tools
  PUBLIC fleetpact_scenarios fleetpact_runtime
  PRIVATE Boost::headers CLI11::CLI11 PkgConfig::FLEETPACT_HTTPLIB ZLIB::ZLIB)
add_library(fleetpact::fleetpact ALIAS fleetpact_tools)
set_source_files_properties(cli/parser.cpp PROPERTIES
  COMPILE_DEFINITIONS FLEETPACT_VERSION="${PROJECT_VERSION}"
  # CLI11 takes far longer to optimise than to run.
  COMPILE_OPTIONS -O0)

# See output/embedded.hpp.
file(GLOB scripts CONFIGURE_DEPENDS web/page/*.js)
fleetpact_read(page_script ${scripts})
fleetpact_read(page_style web/page/page.css)
fleetpact_read(page_html web/page/page.html)
fleetpact_read(schema output/schema.json.in)
configure_file(output/embedded.cpp.in embedded.cpp @ONLY)
target_sources(fleetpact_tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)

add_executable(fleetpact main.cpp)
target_link_libraries(fleetpact PRIVATE fleetpact_tools)
