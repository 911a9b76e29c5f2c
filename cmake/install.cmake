# What `cmake --install` puts in place, and the Debian package of the same files.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hdr)

# Paths are relative, so that an installed tree can be moved.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
set_target_properties(hdr PROPERTIES INSTALL_RPATH ${origin}/${bin_to_lib})
set_target_properties(hdr-readers hdr-logic hdr-ns3 PROPERTIES INSTALL_RPATH ${origin})
set_target_properties(hdr hdr-planner hdr-readers hdr-logic hdr-ns3 PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS hdr)
install(TARGETS hdr-planner hdr-readers hdr-logic EXPORT hdr-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS hdr-ns3 EXPORT hdr-ns3-targets)
install(FILES ${HDR_HEADERS} ${PROJECT_BINARY_DIR}/include/ns3/hdr-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(DIRECTORY examples/scenarios examples/plugin DESTINATION ${CMAKE_INSTALL_DATADIR}/hdr)
install(DIRECTORY examples/ scratch/ DESTINATION ${CMAKE_INSTALL_DATADIR}/hdr/scripts
        FILES_MATCHING PATTERN *.cc PATTERN *.h PATTERN scenarios EXCLUDE PATTERN plugin EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

configure_file(cmake/hdr-config.cmake.in hdr-config.cmake @ONLY)
# A program written against an earlier version still builds.
write_basic_package_version_file(hdr-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/hdr-config.cmake ${PROJECT_BINARY_DIR}/hdr-config-version.cmake
              cmake/find-ns3.cmake DESTINATION ${package_dir})
install(EXPORT hdr-targets NAMESPACE hdr:: DESTINATION ${package_dir})
install(EXPORT hdr-ns3-targets NAMESPACE hdr:: DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hdr developers" CACHE STRING "The Maintainer of the Debian package")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The hdr program, its libraries and headers, a CMake package and example scenarios.")
# dpkg-shlibdeps adds the shared libraries. Our headers include ns-3's, reports are drawn by gnuplot
# and Graphviz, and only exact plans need cbc.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libns3-dev (>= ${HDR_NS3_VERSION}), gnuplot-nox | gnuplot, graphviz")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS coinor-cbc)
include(CPack)
