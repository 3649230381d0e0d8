if(FLEETPACT_FUZZ)
  # Just what the fuzzers reach, which is under a third of the layers. If a link fails, a source is missing here.
  set(patterns
      geometry/*.cpp geometry/plane/*.cpp geometry/plane/planner/*.cpp
      protocol/set_up.cpp protocol/wire.cpp protocol/floor/*.cpp protocol/lattice/*.cpp protocol/none/*.cpp
      protocol/plane/*.cpp protocol/vehicle/*.cpp
      runtime/codecs.cpp runtime/trace.cpp runtime/hosts/address.cpp runtime/hosts/envelope.cpp
      scenarios/*.cpp
      tools/replay/encoder.cpp tools/replay/guide.cpp tools/replay/pack.cpp tools/replay/scenery.cpp
      tools/text/json_text.cpp tools/text/wording.cpp)
  list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(fuzzed STATIC ${sources})
  target_include_directories(fuzzed PUBLIC ${PROJECT_SOURCE_DIR})
  target_include_directories(fuzzed SYSTEM PRIVATE ${STB_INCLUDE_DIR})
  target_compile_definitions(fuzzed PRIVATE MSGPACK_NO_BOOST)
  target_link_libraries(fuzzed PUBLIC fmt::fmt
    PRIVATE Boost::headers msgpackc-cxx nlohmann_json::nlohmann_json PkgConfig::ZeroMQ yaml-cpp ZLIB::ZLIB)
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
