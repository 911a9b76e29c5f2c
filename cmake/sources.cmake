# The module's files, relative to the repository. The wscript finds them by the same patterns.
set(root ${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB_RECURSE HDR_SOURCES RELATIVE ${root} CONFIGURE_DEPENDS contrib/hdr/*.cc)
file(GLOB_RECURSE HDR_HEADERS RELATIVE ${root} CONFIGURE_DEPENDS contrib/hdr/hdr-*.h)
file(GLOB HDR_SUITE_SOURCES RELATIVE ${root} CONFIGURE_DEPENDS contrib/hdr/test/*.cc)
list(REMOVE_ITEM HDR_SOURCES ${HDR_SUITE_SOURCES})
