# fleetpact_layer(NAME [PUBLIC libs...] [PRIVATE libs...])
# Makes the library fleetpact_NAME of every source below the current folder.
function(fleetpact_layer name)
  cmake_parse_arguments(LAYER "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(fleetpact_${name} STATIC ${sources})
  target_include_directories(fleetpact_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(fleetpact_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()
