# Debian's ns-3 package has no usable CMake or pkg-config file, so each library is found by name.
find_path(NS3_INCLUDE_DIR ns3/simulator.h REQUIRED)
foreach(module core network mobility energy spectrum lr-wpan internet applications aodv)
  find_library(NS3_${module}_LIBRARY ns3-${module} REQUIRED)
  add_library(ns3::${module} UNKNOWN IMPORTED)
  set_target_properties(ns3::${module} PROPERTIES
    IMPORTED_LOCATION ${NS3_${module}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${NS3_INCLUDE_DIR})
endforeach()

file(STRINGS ${NS3_INCLUDE_DIR}/ns3/version-defines.h minor REGEX "define NS3_VERSION_MINOR")
string(REGEX REPLACE ".* ([0-9]+)$" "3.\\1" HDR_NS3_VERSION "${minor}")

find_package(Boost 1.67 REQUIRED)
find_path(LPSOLVE_INCLUDE_DIR lpsolve/lp_lib.h REQUIRED)
find_library(LPSOLVE_LIBRARY NAMES lpsolve55_pic lpsolve55 REQUIRED)
find_library(COLAMD_LIBRARY colamd REQUIRED)
