# The module as four libraries. The first three are built without ns-3, which keeps them free of it.

# An ns-3 tree flattens the public headers to ns3/<name>, and gathers them in one; so do we.
set(includes "// SPDX-License-Identifier: GPL-2.0-only\n// Every public header of hdr.\n")
foreach(header ${HDR_HEADERS})
  get_filename_component(name ${header} NAME)
  file(RELATIVE_PATH target ${PROJECT_BINARY_DIR}/include/ns3 ${PROJECT_SOURCE_DIR}/${header})
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/${name} CONTENT "#include \"${target}\"\n")
  string(APPEND includes "#include \"ns3/${name}\"\n")
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/hdr-module.h CONTENT "${includes}")

# Makes hdr-<name> of the sources that match `pattern` and that no earlier library has taken.
set(untaken ${HDR_SOURCES})
function(hdr_library name pattern)
  set(sources ${untaken})
  list(FILTER sources INCLUDE REGEX ${pattern})
  list(FILTER untaken EXCLUDE REGEX ${pattern})
  set(untaken ${untaken} PARENT_SCOPE)
  add_library(hdr-${name} SHARED ${sources})
  set_target_properties(hdr-${name} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  hdr_unify(hdr-${name})
  target_compile_features(hdr-${name} PUBLIC cxx_std_17)
  target_include_directories(hdr-${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  target_include_directories(hdr-${name} SYSTEM PRIVATE ${HDR_BOOST_INCLUDE_DIR})
  if(NOT HDR_SANITIZE AND NOT APPLE) # Apple's linker refuses undefined symbols without being asked.
    target_link_options(hdr-${name} PRIVATE -Wl,--no-undefined)
  endif()
endfunction()

hdr_library(planner "/hdr/(base|planner)/")
target_include_directories(hdr-planner SYSTEM PRIVATE ${HDR_INCLUDE_DIRS})
target_link_libraries(hdr-planner PRIVATE ${HDR_LIBRARIES})
# The first of these does not work on plain arrays if it comes after the second.
hdr_precompile(hdr-planner <boost/pending/disjoint_sets.hpp> <boost/graph/compressed_sparse_row_graph.hpp>)

hdr_library(readers "/hdr/readers/")
target_link_libraries(hdr-readers PUBLIC hdr-planner)
hdr_precompile(hdr-readers)

# It uses no reader, but passes them on to the programs that link only hdr::logic for them.
hdr_library(logic "/testbed/(timing|books)/|/protocols/[^/]+/(control|figures)/")
target_link_libraries(hdr-logic PUBLIC hdr-planner INTERFACE hdr-readers)
hdr_precompile(hdr-logic)

hdr_library(ns3 ".")
list(TRANSFORM HDR_NS3_MODULES PREPEND ns3:: OUTPUT_VARIABLE ns3_targets)
target_link_libraries(hdr-ns3 PUBLIC hdr-logic ${ns3_targets})
if(TARGET ns3::internet AND TARGET ns3::aodv AND TARGET ns3::wifi)
  target_link_libraries(hdr-ns3 PUBLIC ns3::internet ns3::aodv ns3::wifi)
  target_compile_definitions(hdr-ns3 PUBLIC HDR_HAS_AODV)
endif()
target_compile_features(hdr-ns3 PUBLIC cxx_std_${CMAKE_CXX_STANDARD})
target_compile_definitions(hdr-ns3 PRIVATE NS3_LOG_ENABLE) # As in ns-3's own default build.
target_compile_definitions(hdr-ns3 PRIVATE $<$<BOOL:${HDR_SANITIZE}>:NS3_ASSERT_ENABLE>)
hdr_precompile(hdr-ns3 <ns3/net-device.h> <ns3/node.h> <ns3/simulator.h> <ns3/traced-callback.h>)
