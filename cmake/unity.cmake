# Most of a file's compile time goes into templates that its neighbours use too, so sources are joined
# into a few units. Names that are private to a file must therefore be unique in its unit.

# Usage: add_unit(TARGET NAME SOURCE...)
function(add_unit target name)
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/units/${name}.cxx)
  set(text "")
  foreach(source ${ARGN})
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(APPEND text "#include \"${source}\"\n")
  endforeach()
  file(CONFIGURE OUTPUT ${unit} CONTENT "${text}" @ONLY)
  target_sources(${target} PRIVATE ${unit})
endfunction()
