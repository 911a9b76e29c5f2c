# SPDX-License-Identifier: GPL-2.0-only
set(HDR_VERSION 0.3.0)
if(COMMAND build_lib)
  # We are contrib/hdr in an ns-3 tree. ns-3 finds a module's dependencies by searching the text of
  # this very file, so they cannot move to another.
  set(ns3_modules ${libcore} ${libnetwork} ${libmobility} ${libenergy} ${libpropagation}
                  ${libspectrum} ${liblr-wpan})
  include(cmake/in-tree.cmake)
else()
  cmake_minimum_required(VERSION 3.18)
  project(hdr VERSION ${HDR_VERSION} LANGUAGES CXX
          DESCRIPTION "Path planning and ns-3 simulation for networks of energy-harvesting tags")
  include(cmake/standalone.cmake)
endif()
