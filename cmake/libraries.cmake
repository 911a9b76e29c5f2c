# The module as three libraries. The first two are built without ns-3, which keeps them free of it.
set(module ${PROJECT_SOURCE_DIR}/contrib/hdr)

# Public headers are those named hdr-*.h. An ns-3 tree flattens them to ns3/<name>; so do we.
file(GLOB_RECURSE public_headers CONFIGURE_DEPENDS ${module}/hdr-*.h)
foreach(header ${public_headers})
  get_filename_component(name ${header} NAME)
  file(RELATIVE_PATH target ${PROJECT_BINARY_DIR}/include/ns3 ${header})
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/${name} CONTENT "#include \"${target}\"\n")
endforeach()

function(hdr_library name)
  list(TRANSFORM ARGN REPLACE ".+" "${module}/\\0/*.cc")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} SHARED ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  target_link_options(${name} PRIVATE $<$<NOT:$<BOOL:${HDR_SANITIZE}>>:-Wl,--no-undefined>)
endfunction()

hdr_library(hdr-planner model/paths)
target_include_directories(hdr-planner SYSTEM PRIVATE ${LPSOLVE_INCLUDE_DIR})
target_link_libraries(hdr-planner PRIVATE Boost::boost ${LPSOLVE_LIBRARY} ${COLAMD_LIBRARY} ${CMAKE_DL_LIBS})

hdr_library(hdr-logic model/io model/control model/experiment)
target_link_libraries(hdr-logic PUBLIC hdr-planner PRIVATE Boost::boost)

hdr_library(hdr-ns3 model/energy model/radio model/protocol model/slot helper)
target_link_libraries(hdr-ns3 PUBLIC hdr-logic ns3::core ns3::network ns3::mobility ns3::energy
                                     ns3::spectrum ns3::lr-wpan)
