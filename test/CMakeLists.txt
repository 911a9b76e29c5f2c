find_package(GTest REQUIRED)
include(GoogleTest)
foreach(module ${HDR_NS3_OPTIONAL_MODULES})
  if(NOT TARGET ns3::${module})
    message(FATAL_ERROR "The tests and examples need ns-3's module ${module}, which is not installed. "
                        "To build without them, pass -DHDR_TESTS=OFF.")
  endif()
endforeach()

# One test program for each folder. Tests reach private headers as "contrib/hdr/…" and "cli/…".
function(hdr_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_executable(test-${folder} ${sources})
  target_include_directories(test-${folder} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(test-${folder} PRIVATE
    HDR_SOURCE_DIR="${PROJECT_SOURCE_DIR}" HDR_PROGRAM="${PROJECT_BINARY_DIR}/hdr")
  target_link_libraries(test-${folder} PRIVATE ${ARGN} GTest::gtest_main)
  target_compile_options(test-${folder} PRIVATE -O0) # Test code takes longer to optimise than to run.
  hdr_unify(test-${folder})
  list(LENGTH sources count)
  if(count GREATER 2 AND NOT HDR_UNITY) # Precompiling costs about what it saves on two files.
    hdr_precompile(test-${folder} <gtest/gtest.h>)
  endif()
  gtest_discover_tests(test-${folder} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

hdr_tests(planner hdr-planner Boost::boost nlohmann_json::nlohmann_json)
hdr_tests(readers hdr-readers)
hdr_tests(control hdr-logic)
hdr_tests(simulation hdr-ns3 ns3::internet ns3::applications ns3::wifi ns3::flow-monitor ns3::sixlowpan)
hdr_tests(scenario hdr-cli)
hdr_tests(cli hdr-cli)
if(TARGET test-cli)
  add_library(test-plugin MODULE cli/plugin/test-plugin.cc)
  add_library(richest MODULE ${PROJECT_SOURCE_DIR}/examples/plugin/richest.cc)
  foreach(plugin test-plugin richest)
    target_link_libraries(${plugin} PRIVATE hdr-ns3)
    target_compile_options(${plugin} PRIVATE -O0)
  endforeach()
  target_compile_definitions(test-cli PRIVATE HDR_TEST_PLUGIN="$<TARGET_FILE:test-plugin>"
    HDR_RICHEST_PLUGIN="$<TARGET_FILE:richest>" HDR_NO_PLUGIN="$<TARGET_FILE:hdr-planner>")
  add_dependencies(test-cli hdr test-plugin richest)
endif()

list(TRANSFORM HDR_SUITE_SOURCES PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE suite_sources)
add_executable(test-ns3-suite run-ns3-suite.cc ${suite_sources})
target_link_libraries(test-ns3-suite PRIVATE hdr-ns3)
target_compile_options(test-ns3-suite PRIVATE -O0)
add_test(NAME ns3-suite.hdr COMMAND test-ns3-suite --suite=hdr --verbose)

# package/ is a project of its own. This target only tells clang-tidy how to read it.
file(GLOB consumer_sources CONFIGURE_DEPENDS package/*-diamond.cc)
add_library(package-consumer OBJECT EXCLUDE_FROM_ALL ${consumer_sources})
target_link_libraries(package-consumer PRIVATE hdr-ns3)

foreach(script release-script release-script-0.2)
  add_executable(test-${script} package/${script}.cc)
  target_link_libraries(test-${script} PRIVATE hdr-ns3)
  target_compile_options(test-${script} PRIVATE -O0)
  add_test(NAME ${script} COMMAND test-${script})
endforeach()

# Each public header must compile with nothing included before it.
foreach(header ${HDR_HEADERS})
  get_filename_component(name ${header} NAME_WE)
  file(GENERATE OUTPUT alone/${name}.cc CONTENT "#include \"ns3/${name}.h\"\n")
  list(APPEND lone_headers ${CMAKE_CURRENT_BINARY_DIR}/alone/${name}.cc)
endforeach()
add_library(headers-alone OBJECT EXCLUDE_FROM_ALL ${lone_headers})
target_link_libraries(headers-alone PRIVATE hdr-ns3)
target_compile_options(headers-alone PRIVATE -O0)
set_target_properties(headers-alone PROPERTIES EXPORT_COMPILE_COMMANDS OFF OPTIMIZE_DEPENDENCIES ON)
add_test(NAME headers-alone COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target headers-alone)

add_test(NAME setup COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-setup)

add_subdirectory(fuzz)
