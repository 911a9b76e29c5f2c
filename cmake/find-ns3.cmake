# Finds an installed ns-3, for our own build and for find_package(hdr).
#
# Defines ns3::<module> for each module that is there, and sets HDR_NS3_VERSION, to such as 3.48 or
# 3-dev, if those that hdr needs are among them.
set(HDR_NS3_MODULES core network mobility energy propagation spectrum lr-wpan)
set(HDR_NS3_OPTIONAL_MODULES internet applications aodv wifi flow-monitor sixlowpan)

# Finds libraries that are named like NS3_core_LIBRARY, and their version.
function(hdr_find_ns3_by_name)
  get_filename_component(folder ${NS3_core_LIBRARY} DIRECTORY)
  get_filename_component(core ${NS3_core_LIBRARY} NAME)
  foreach(module ${HDR_NS3_MODULES} ${HDR_NS3_OPTIONAL_MODULES})
    string(REPLACE -core -${module} name ${core})
    if(EXISTS ${folder}/${name} AND NOT TARGET ns3::${module})
      add_library(ns3::${module} UNKNOWN IMPORTED)
      set_target_properties(ns3::${module} PROPERTIES
        IMPORTED_LOCATION ${folder}/${name} INTERFACE_INCLUDE_DIRECTORIES ${NS3_INCLUDE_DIR})
    endif()
  endforeach()

  if(core MATCHES "ns(3\\.[0-9]+)-core")
    set(version ${CMAKE_MATCH_1} PARENT_SCOPE)
  elseif(EXISTS ${NS3_INCLUDE_DIR}/ns3/version-defines.h)
    file(STRINGS ${NS3_INCLUDE_DIR}/ns3/version-defines.h line REGEX "define NS3_VERSION_MINOR")
    string(REGEX MATCH "[0-9]+$" minor "${line}")
    set(version 3.${minor} PARENT_SCOPE)
  endif()
endfunction()

# Loads the package that `./ns3 install` leaves, which knows how its libraries were compiled.
function(hdr_find_ns3_package prefix)
  find_package(ns3 CONFIG QUIET PATHS ${prefix} NO_DEFAULT_PATH)
  foreach(module ${HDR_NS3_MODULES} ${HDR_NS3_OPTIONAL_MODULES})
    if(TARGET ns3::lib${module} AND NOT TARGET ns3::${module}) # The name in earlier versions.
      add_library(ns3::${module} INTERFACE IMPORTED)
      target_link_libraries(ns3::${module} INTERFACE ns3::lib${module})
    endif()
  endforeach()
  string(REPLACE .dev -dev version "${ns3_VERSION}")
  set(version ${version} PARENT_SCOPE)
endfunction()

# The headers decide which ns-3 it is. Libraries are sought only under the same prefix, so that two
# installations are never mixed.
function(hdr_find_ns3)
  find_path(NS3_INCLUDE_DIR ns3/simulator.h PATH_SUFFIXES include ns3.35 include/ns3.35
            HINTS ${ns3_ROOT} ${ns3_DIR}/../../.. ${ns3_DIR}/../../../.. ${HDR_NS3_HINT})
  if(NOT NS3_INCLUDE_DIR)
    return()
  endif()
  string(REGEX REPLACE "/include(/ns3[^/]*)?/?$" "" prefix ${NS3_INCLUDE_DIR})

  # Debian's CMake package fails without many others that we do not need, and ns-3.35 has none.
  find_library(NS3_core_LIBRARY NAMES ns3-core ns3.35-core ns3.35-core-optimized ns3.35-core-debug
               PATHS ${prefix} PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE} lib64 lib NO_DEFAULT_PATH)
  set(version "")
  if(NS3_core_LIBRARY)
    hdr_find_ns3_by_name()
  else()
    hdr_find_ns3_package(${prefix})
  endif()

  foreach(module ${HDR_NS3_MODULES})
    if(NOT TARGET ns3::${module})
      return()
    endif()
  endforeach()
  set(HDR_NS3_VERSION ${version} PARENT_SCOPE)
endfunction()

unset(HDR_NS3_VERSION)
hdr_find_ns3()
