find_package(Catch2 2.13 REQUIRED)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2)
target_compile_options(test_main PRIVATE -O0)

# fleetpact_tests(FOLDER libs...)
# Makes the program test_FOLDER of every source below tests/FOLDER.
function(fleetpact_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder})
  fleetpact_sources(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_main ${ARGN})
  # Catch2's macros take far longer to optimise than to run.
  target_compile_options(test_${folder} PRIVATE -Og)
  add_test(NAME ${folder} COMMAND test_${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

fleetpact_tests(geometry fleetpact_geometry)

fleetpact_tests(protocol fleetpact_protocol)
fleetpact_tests(scenarios fleetpact_scenarios)

fleetpact_tests(actors fleetpact_actors)
fleetpact_tests(runtime fleetpact_runtime Boost::headers)
target_include_directories(test_runtime PRIVATE ${PROJECT_SOURCE_DIR}/tools/include)
fleetpact_tests(tools fleetpact_tools)
add_dependencies(test_tools fleetpact)
target_compile_definitions(test_tools PRIVATE FLEETPACT_PROGRAM="$<TARGET_FILE:fleetpact>")

# Debian's own Python, since that is the one that its packages serve.
find_program(FLEETPACT_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME schema COMMAND ${FLEETPACT_PYTHON} tests/tools/schema_test.py $<TARGET_FILE:fleetpact>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME work COMMAND ${FLEETPACT_PYTHON} tests/tools/work_test.py $<TARGET_FILE:fleetpact>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME docs COMMAND ${FLEETPACT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/docs_test.py)
add_test(NAME results COMMAND ${FLEETPACT_PYTHON} tests/tools/results_test.py $<TARGET_FILE:fleetpact-bench>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# What `fleetpact chaos` has found. Every robot must arrive within the file's max_ticks.
file(GLOB findings CONFIGURE_DEPENDS chaos/*.yaml)
foreach(finding ${findings})
  get_filename_component(name ${finding} NAME_WE)
  add_test(NAME chaos_${name} COMMAND fleetpact run ${finding})
endforeach()

foreach(arbiter local central)
  add_test(NAME namespaces_${arbiter}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/runtime/cluster/namespaces_test.py $<TARGET_FILE:fleetpact> ${arbiter})
  set_tests_properties(namespaces_${arbiter} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

# tests/package/run builds the manual's example. It is declared here for the linter.
add_library(example OBJECT EXCLUDE_FROM_ALL ../docs/example/polite.cpp)
target_link_libraries(example PRIVATE fleetpact::fleetpact)
