# A project of its own that uses an installed hdr. .ci/check-install builds and runs it.
cmake_minimum_required(VERSION 3.18)
project(hdr-consumer LANGUAGES CXX)
option(PLANNER_ONLY "Leave out what needs ns-3" OFF)

find_package(hdr 0.1 REQUIRED COMPONENTS planner)
add_executable(plan-diamond plan-diamond.cc)
target_link_libraries(plan-diamond PRIVATE hdr::planner)

if(NOT PLANNER_ONLY)
  find_package(hdr 0.2 REQUIRED COMPONENTS ns3)
  add_executable(simulate-diamond simulate-diamond.cc)
  target_link_libraries(simulate-diamond PRIVATE hdr::ns3)
endif()
