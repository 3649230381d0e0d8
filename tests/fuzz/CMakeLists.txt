if(FLEETPACT_FUZZ)
  # Just what the fuzzers reach, which is under a third of the layers. If a link fails, a source is missing here.
  set(patterns
      geometry/*.cpp geometry/graph/*.cpp geometry/grid/*.cpp geometry/plane/*.cpp geometry/plane/planner/*.cpp
      protocol/core/*.cpp protocol/jobs/*.cpp protocol/safety/*.cpp protocol/motion/*.cpp protocol/motion/*/*.cpp
      protocol/methods/set_up.cpp protocol/methods/none/*.cpp
      runtime/record/*.cpp runtime/sim/job_stream.cpp
      runtime/cluster/address.cpp runtime/cluster/envelope.cpp
      scenarios/*.cpp scenarios/*/*.cpp scenarios/maps/lanes/*.cpp
      tools/web/encoder.cpp tools/web/guide.cpp tools/web/lane_figures.cpp tools/web/pack.cpp tools/web/scenery.cpp
      tools/output/json_text.cpp tools/output/wording.cpp)
  list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(fuzzed STATIC ${sources})
  target_include_directories(fuzzed PUBLIC ${PROJECT_SOURCE_DIR})
  target_include_directories(fuzzed SYSTEM PRIVATE ${STB_INCLUDE_DIR})
  target_compile_definitions(fuzzed PRIVATE MSGPACK_NO_BOOST)
  target_link_libraries(fuzzed PUBLIC fmt::fmt
    PRIVATE Boost::headers msgpackc-cxx nlohmann_json::nlohmann_json PkgConfig::ZeroMQ pugixml::pugixml yaml-cpp ZLIB::ZLIB)
endif()

add_custom_target(fuzzers)
foreach(name envelope readers)
  if(FLEETPACT_FUZZ)
    add_executable(fuzz_${name} ${name}_fuzzer.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${name} PRIVATE fuzzed)
  else()
    # Declared for the linter.
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
    target_link_libraries(fuzz_${name} PRIVATE fleetpact_tools)
  endif()
  add_dependencies(fuzzers fuzz_${name})
endforeach()
