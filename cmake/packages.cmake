# Stops a build that lacks system packages before it compiles anything, with the command that installs them.

function(stop_for_packages lacking)
  message(FATAL_ERROR
    "Building shocksweep from source needs ${lacking}, which this machine lacks. On Debian 12 or Ubuntu 24.04:\n"
    "  sudo apt install g++ pkg-config python3-dev libhwy-dev libfmt-dev libcli11-dev nlohmann-json3-dev libeigen3-dev libhdf5-dev libpagmo-dev\n"
    "A wheel from scripts/wheel.sh needs none of them.")
endfunction()

# Before project(), which would stop with no advice.
function(require_compiler)
  set(names c++ g++ clang++ icpx nvc++ CC)
  if(DEFINED ENV{CXX})  # pip sets it, whether there is one or not.
    separate_arguments(names UNIX_COMMAND "$ENV{CXX}")
  endif()
  find_program(compiler NAMES ${names} NO_CACHE)
  if(NOT compiler AND NOT CMAKE_CXX_COMPILER AND NOT CMAKE_TOOLCHAIN_FILE)
    stop_for_packages("a C++ compiler")
  endif()
endfunction()

macro(require_libraries)
  find_package(Threads REQUIRED)
  set(lacking "")
  foreach(package fmt nlohmann_json CLI11 Eigen3)
    find_package(${package} QUIET NO_MODULE)
    if(NOT ${package}_FOUND)
      list(APPEND lacking ${package})
    endif()
  endforeach()
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(highway QUIET IMPORTED_TARGET GLOBAL libhwy libhwy-contrib)
  endif()
  if(NOT highway_FOUND)
    list(APPEND lacking "Highway with pkg-config")
  endif()
  if(SHOCKSWEEP_PYTHON)
    find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
    if(NOT Python_FOUND)
      list(APPEND lacking "Python's headers")
    endif()
  endif()
  if(lacking)
    list(JOIN lacking ", " lacking)
    stop_for_packages("${lacking}")
  endif()
endmacro()
