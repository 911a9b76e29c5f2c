# A project of its own, which builds librichest.so against an installed hdr.
cmake_minimum_required(VERSION 3.18)
project(richest LANGUAGES CXX)
find_package(hdr 0.3 REQUIRED COMPONENTS ns3)
add_library(richest MODULE richest.cc)
target_link_libraries(richest PRIVATE hdr::ns3)
