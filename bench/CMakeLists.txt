find_package(benchmark REQUIRED)

# One program for each file. Each prints its ratios to the baselines that it measured.
file(GLOB sources CONFIGURE_DEPENDS bench-*.cc)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_compile_definitions(${name} PRIVATE HDR_PROGRAM="$<TARGET_FILE:hdr>")
  target_link_libraries(${name} PRIVATE hdr-cli ns3::internet ns3::applications Boost::boost benchmark::benchmark)
  add_dependencies(${name} hdr)
endforeach()
