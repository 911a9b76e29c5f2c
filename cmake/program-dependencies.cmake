# What the hdr program needs besides the module. Sets HDR_PROGRAM_LIBRARIES to their targets, and
# HDR_PROGRAM_LACKS to a line for each that is missing, which says what to do.
if(CMAKE_CXX_COMPILER_LOADED) # The check of the set-up has no compiler.
  find_package(Threads REQUIRED)
endif()
set(HDR_PROGRAM_LIBRARIES Threads::Threads ${CMAKE_DL_LIBS})
set(HDR_PROGRAM_LACKS "")

# Defines <package>::<package> from the folder in `variable`, or else from the library's own CMake
# package, or else from wherever its header is. All three libraries can be used as headers alone.
macro(hdr_program_needs title package header variable debian_package)
  if(NOT ${variable})
    find_package(${package} CONFIG QUIET)
  endif()
  if(NOT TARGET ${package}::${package})
    find_path(${variable} ${header})
    if(EXISTS "${${variable}}/${header}")
      add_library(${package}::${package} INTERFACE IMPORTED)
      target_include_directories(${package}::${package} INTERFACE ${${variable}})
    else()
      unset(${variable} CACHE)
      string(APPEND HDR_PROGRAM_LACKS "\n  ${title}: install it (on Debian: apt install ${debian_package}), "
             "or pass -D${variable}=<the folder that holds ${header}>")
    endif()
  endif()
  list(APPEND HDR_PROGRAM_LIBRARIES ${package}::${package})
endmacro()

hdr_program_needs("toml++ 3" tomlplusplus toml++/toml.h HDR_TOML_INCLUDE_DIR libtomlplusplus-dev)
hdr_program_needs("CLI11 2" CLI11 CLI/App.hpp HDR_CLI11_INCLUDE_DIR libcli11-dev)
hdr_program_needs("nlohmann-json 3" nlohmann_json nlohmann/json.hpp HDR_JSON_INCLUDE_DIR nlohmann-json3-dev)
