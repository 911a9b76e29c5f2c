# The build as contrib/hdr in an ns-3 tree: one library, its test suite, and examples/.
get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT folder STREQUAL "hdr")
  get_filename_component(parent ${CMAKE_CURRENT_SOURCE_DIR} DIRECTORY)
  message(FATAL_ERROR
    "ns-3 names a module after its folder, so this one must be called hdr. Rename it, and "
    "configure again:\n  mv '${parent}/${folder}' '${parent}/hdr'")
endif()

include(cmake/dependencies.cmake)
include(cmake/sources.cmake)
include_directories(SYSTEM ${HDR_BOOST_INCLUDE_DIR} ${HDR_LPSOLVE_INCLUDE_DIR})
# Fused multiply-add would make results depend on the processor.
add_compile_options($<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-ffp-contract=off>)

build_lib(
  LIBNAME hdr
  SOURCE_FILES ${HDR_SOURCES}
  HEADER_FILES ${HDR_HEADERS}
  LIBRARIES_TO_LINK ${ns3_modules} ${HDR_LPSOLVE_LIBRARIES}
  TEST_SOURCES ${HDR_SUITE_SOURCES})
