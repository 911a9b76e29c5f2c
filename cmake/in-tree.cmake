# The build as contrib/hdr in an ns-3 tree: one library, its test suite, examples/ and the program.
get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT folder STREQUAL "hdr")
  get_filename_component(parent ${CMAKE_CURRENT_SOURCE_DIR} DIRECTORY)
  message(FATAL_ERROR
    "ns-3 names a module after its folder, so this one must be called hdr. Rename it, and "
    "configure again:\n  mv '${parent}/${folder}' '${parent}/hdr'")
endif()

include(cmake/dependencies.cmake)
include(cmake/sources.cmake)
include_directories(SYSTEM ${HDR_INCLUDE_DIRS})
# Fused multiply-add would make results depend on the processor.
add_compile_options($<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-ffp-contract=off>)

# ns-3 writes a forwarding header only if there is none, so one whose header has moved must go.
file(GLOB forwarders ${CMAKE_HEADER_OUTPUT_DIRECTORY}/hdr-*.h)
foreach(forwarder ${forwarders})
  if(IS_SYMLINK ${forwarder}) # Earlier versions of ns-3 link to the header.
    continue()
  endif()
  file(STRINGS ${forwarder} line LIMIT_COUNT 1)
  if(line MATCHES "^#include \"(/.*)\"$")
    if(NOT EXISTS "${CMAKE_MATCH_1}")
      file(REMOVE ${forwarder})
    endif()
  endif()
endforeach()

# AODV is a protocol wherever its module is built. ns-3 takes each library that is named in a
# module's CMakeLists.txt for a must, so these are named here.
if((NOT NS3_ENABLED_MODULES OR "aodv" IN_LIST NS3_ENABLED_MODULES)
   AND NOT "aodv" IN_LIST NS3_DISABLED_MODULES AND NOT "internet" IN_LIST NS3_DISABLED_MODULES
   AND NOT "wifi" IN_LIST NS3_DISABLED_MODULES AND libaodv)
  list(APPEND ns3_modules ${libinternet} ${libaodv} ${libwifi})
  add_compile_definitions(HDR_HAS_AODV)
endif()

build_lib(
  LIBNAME hdr
  SOURCE_FILES ${HDR_SOURCES}
  HEADER_FILES ${HDR_HEADERS}
  LIBRARIES_TO_LINK ${ns3_modules} ${HDR_LIBRARIES}
  TEST_SOURCES ${HDR_SUITE_SOURCES})

option(HDR_PROGRAM "Build the hdr program, if its libraries are found" ON)
if(NOT HDR_PROGRAM)
  return()
endif()
if(WIN32 OR NOT COMMAND build_exec)
  message(STATUS "hdr: leaving out the hdr program, which needs ns-3.37 or later and a Unix system")
  return()
endif()
include(cmake/program-dependencies.cmake)
if(HDR_PROGRAM_LACKS)
  message(${HIGHLIGHTED_STATUS} "hdr: leaving out the hdr program, which needs:${HDR_PROGRAM_LACKS}")
  return()
endif()

# `./ns3 run` builds the target that a program's file is named after, and the target hdr is the
# module. It drops the build profile from the names that users type, so this one is `./ns3 run hdr`.
set(program hdr-${build_profile})
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS cli/*.cc)
build_exec(
  EXECNAME ${program}
  SOURCE_FILES ${program_sources}
  LIBRARIES_TO_LINK ${libhdr}
  DEFINITIONS HDR_VERSION="${HDR_VERSION}" HDR_NS3_VERSION="${NS3_VER}"
  EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/hdr/)
target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
set_property(TARGET ${program} APPEND PROPERTY LINK_LIBRARIES ${HDR_PROGRAM_LIBRARIES})
# The manual's name for it.
add_custom_command(TARGET ${program} POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:${program}> ${CMAKE_OUTPUT_DIRECTORY}/hdr)
message(STATUS "hdr: the program will be built; try ./ns3 run hdr -- --help")
