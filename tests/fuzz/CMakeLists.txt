option(FLEETPACT_FUZZ "Link the fuzz targets with libFuzzer, as the preset `fuzz` does" OFF)
add_custom_target(fuzzers)

# fleetpact_fuzzer(NAME libs...)
# Makes the program fuzz_NAME of NAME_fuzzer.cpp. Without libFuzzer the source is only declared, for the linter.
function(fleetpact_fuzzer name)
  if(FLEETPACT_FUZZ)
    add_executable(fuzz_${name} ${name}_fuzzer.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  add_dependencies(fuzzers fuzz_${name})
endfunction()

fleetpact_fuzzer(envelope fleetpact_runtime)
fleetpact_fuzzer(readers fleetpact_tools)
