# The program with the header and the registry line of docs/extending.md; scripts/check-extension.sh
# runs it. To keep its build short, the registry keeps only the line of Burgers' equation besides.

set(page ${PROJECT_SOURCE_DIR}/docs/extending.md)
set(registry ${PROJECT_SOURCE_DIR}/include/shocksweep/equations/registry.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page} ${registry})

file(READ ${page} text)
string(REGEX MATCH "```cpp\n([^`]*)```[^`]*`#include`:\n\n```cpp\n([^`]*)```" unused "${text}")
set(header "${CMAKE_MATCH_1}")
set(line "${CMAKE_MATCH_2}")
file(READ ${registry} list)
string(REGEX REPLACE "TypeList<(ScalarLaw<Burgers, Real>)[^;]*;" "TypeList<${line} \\1>;" list "${list}")
string(REPLACE "#pragma once" "#pragma once\n#include \"shocksweep/equations/cubic.hpp\"" list "${list}")
set(overlay ${CMAKE_CURRENT_BINARY_DIR}/include)
file(CONFIGURE OUTPUT ${overlay}/shocksweep/equations/cubic.hpp CONTENT "${header}" @ONLY)
file(CONFIGURE OUTPUT ${overlay}/shocksweep/equations/registry.hpp CONTENT "${list}" @ONLY)

# These are all the files that read the registry. As objects, they displace those of the libraries.
set(top ${PROJECT_SOURCE_DIR})
add_executable(extended_program EXCLUDE_FROM_ALL ${top}/host/cli/main.cpp ${top}/host/problem/catalog.cpp
               ${top}/host/reference/reference_kernels.cpp ${top}/cuda/measure_kernels.cu)
target_link_libraries(extended_program PRIVATE shocksweep_host)
foreach(real double float)
  add_library(extended_${real} OBJECT EXCLUDE_FROM_ALL ${top}/host/cpu/lane_kernels.cpp ${top}/cuda/kernels.cu)
  target_compile_definitions(extended_${real} PRIVATE SHOCKSWEEP_REAL=${real})
  target_link_libraries(extended_${real} PRIVATE shocksweep_headers)
  target_link_libraries(extended_program PRIVATE extended_${real})
endforeach()
# The tests' -O0 would leave vectors crossing calls; the lanes need their own options.
set_source_files_properties(${top}/host/cpu/lane_kernels.cpp PROPERTIES
  COMPILE_OPTIONS "$<TARGET_PROPERTY:shocksweep_lanes_double,COMPILE_OPTIONS>")
foreach(target extended_program extended_double extended_float)
  target_include_directories(${target} BEFORE PRIVATE ${overlay})
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endforeach()
