# Finds an installed ns-3, for our own build and for find_package(hdr). Debian's package has no
# usable CMake or pkg-config file, so each library is found by name.
#
# Defines ns3::<module> for each module that is there, and sets HDR_NS3_VERSION if those that hdr
# needs are among them.
set(HDR_NS3_MODULES core network mobility energy propagation spectrum lr-wpan)
unset(HDR_NS3_VERSION)

find_path(NS3_INCLUDE_DIR ns3/simulator.h)
if(NOT EXISTS "${NS3_INCLUDE_DIR}/ns3/version-defines.h")
  return()
endif()

foreach(hdr_module ${HDR_NS3_MODULES} internet applications aodv wifi flow-monitor)
  find_library(NS3_${hdr_module}_LIBRARY ns3-${hdr_module})
  if(NOT NS3_${hdr_module}_LIBRARY)
    if(hdr_module IN_LIST HDR_NS3_MODULES)
      return()
    endif()
  elseif(NOT TARGET ns3::${hdr_module})
    add_library(ns3::${hdr_module} UNKNOWN IMPORTED)
    set_target_properties(ns3::${hdr_module} PROPERTIES
      IMPORTED_LOCATION ${NS3_${hdr_module}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${NS3_INCLUDE_DIR})
  endif()
endforeach()

file(STRINGS ${NS3_INCLUDE_DIR}/ns3/version-defines.h HDR_NS3_VERSION REGEX "define NS3_VERSION_MINOR")
string(REGEX REPLACE ".* ([0-9]+)$" "3.\\1" HDR_NS3_VERSION "${HDR_NS3_VERSION}")
