# The layers of docs/design.md, lowest first. Each is a static library that links the one below it;
# tests/program/test_layers.py checks that none includes or calls one above.
set(SHOCKSWEEP_LAYERS base input model setup analysis engine cuda sweep study output app)

# What all of the project's own code compiles against.
add_library(shocksweep_headers INTERFACE)
target_include_directories(shocksweep_headers INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/host ${PROJECT_SOURCE_DIR})
target_link_libraries(shocksweep_headers INTERFACE fmt::fmt)
target_compile_definitions(shocksweep_headers INTERFACE ${SHOCKSWEEP_SIMD_DEFINITIONS})

# Usage: add_layer(NAME [COLD] [ALONE SOURCE...] [WITHOUT REGEX...])
# Makes shocksweep_NAME from every .cpp file below the current folder, but those that match WITHOUT.
# ALONE keeps files out of the layer's unit. COLD marks a layer in which the tests spend little time.
function(add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer COLD "" "ALONE;WITHOUT")
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  list(REMOVE_ITEM sources ${layer_ALONE})
  foreach(pattern ${layer_WITHOUT})
    list(FILTER sources EXCLUDE REGEX ${pattern})
  endforeach()

  set(target shocksweep_${name})
  add_library(${target} STATIC ${layer_ALONE})
  # Inlining what is not declared inline takes a tenth of a unit's build, and does not speed it up.
  set(options $<$<CXX_COMPILER_ID:GNU>:-fno-inline-functions>)
  # Instrumented code takes twice as long to build if it is optimised.
  if(layer_COLD AND (SHOCKSWEEP_SANITIZE OR SHOCKSWEEP_COVERAGE))
    set(options -O0)
  endif()
  add_unit(${target} ${name} ${sources} OPTIONS ${options})

  set(stack headers ${SHOCKSWEEP_LAYERS})
  list(FIND SHOCKSWEEP_LAYERS ${name} height)
  list(GET stack ${height} below)
  target_link_libraries(${target} PUBLIC shocksweep_${below})
endfunction()

# Usage: compile_with(SOURCE OPTION...)
function(compile_with source)
  set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS ${ARGN})
endfunction()
