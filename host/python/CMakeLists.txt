find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS module.cpp)
target_link_libraries(_core PRIVATE shocksweep_host)
target_compile_options(nanobind-static PRIVATE -w)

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
