# The headers that kernels are compiled from at run time go into the program.

find_path(HIGHWAY_HEADERS hwy/highway.h HINTS ${highway_INCLUDE_DIRS} REQUIRED)

# Usage: embed_headers(TARGET [FOLDER]). Headers in FOLDER add to those of include/, or replace them.
function(embed_headers target)
  set(top ${PROJECT_SOURCE_DIR})
  set(names "")
  macro(collect root)
    file(GLOB found RELATIVE ${root} CONFIGURE_DEPENDS ${ARGN})
    foreach(name ${found})
      list(APPEND names ${name})
      set(path_of_${name} ${root}/${name})
    endforeach()
  endmacro()
  foreach(root ${top}/include ${ARGN})
    collect(${root} ${root}/shocksweep/*.hpp ${root}/shocksweep/*/*.hpp)
  endforeach()
  collect(${top} ${top}/cuda/*.cuh ${top}/cuda/device_batch.hpp ${top}/cuda/launch_plan.hpp ${top}/cuda/measurement.hpp)
  collect(${top}/host ${top}/host/base/simd/pack-inl.hpp ${top}/host/base/simd/per_lane.hpp
          ${top}/host/model/problem/*entries.hpp ${top}/host/engine/cpu/*-inl.hpp ${top}/host/engine/cpu/lane_kernels.hpp
          ${top}/host/engine/reference/reference_kernels.hpp ${top}/host/engine/reference/reference_pass.hpp
          ${top}/host/engine/reference/reference_balance.hpp)
  collect(${HIGHWAY_HEADERS} ${HIGHWAY_HEADERS}/hwy/*.h ${HIGHWAY_HEADERS}/hwy/ops/*.h)
  list(FILTER names EXCLUDE REGEX "^hwy/ops/(arm_sve|rvv|wasm|ppc)")
  list(REMOVE_DUPLICATES names)

  foreach(name ${names})
    string(MAKE_C_IDENTIFIER embedded_${name} symbol)
    string(APPEND embeddings "SHOCKSWEEP_EMBED(${symbol}, \"${path_of_${name}}\")\n")
    string(APPEND entries "      {\"${name}\", ${symbol}},\n")
    list(APPEND paths ${path_of_${name}})
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_headers.cpp)
  configure_file(${top}/host/engine/jit/embedded_headers.cpp.in ${source} @ONLY)
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${paths}")
  target_sources(${target} PRIVATE ${source})
endfunction()
