execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

if(SKBUILD_SABI_VERSION)
  # One module for every Python. The part of nanobind that depends on the version is a package of its own.
  nanobind_add_module(_core BACKEND_MODULE nanobind_backend NB_SUPPRESS_WARNINGS module.cpp)
else()
  nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS module.cpp)
  target_compile_options(nanobind-static PRIVATE -w)
endif()
target_link_libraries(_core PRIVATE shocksweep_host)
# h5py may be in the same process, with another HDF5.
target_link_options(_core PRIVATE -Wl,--exclude-libs,ALL)

if(SHOCKSWEEP_WHEEL)
  set(SHOCKSWEEP_ONLY_VECTORISED "" CACHE STRING "An equation; if set, the wheel carries only plain loops for the others")
  set(kernels ${CMAKE_CURRENT_BINARY_DIR}/kernels)
  add_custom_target(shipped_kernels COMMAND ship_kernels ${kernels} ${SHOCKSWEEP_ONLY_VECTORISED} USES_TERMINAL)
  add_dependencies(_core shipped_kernels)
  install(DIRECTORY ${kernels} DESTINATION shocksweep)
endif()

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION shocksweep)
else()
  # A development build leaves an importable package in build/python.
  set(package ${PROJECT_BINARY_DIR}/python/shocksweep)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/shocksweep/*.py)
  foreach(source ${sources})
    cmake_path(GET source FILENAME name)
    configure_file(${source} ${package}/${name} COPYONLY)
  endforeach()
endif()
