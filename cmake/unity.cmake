# The files of a folder share most of their templates, so they compile faster as one unit.
# Names that are private to a file must therefore be unique in its folder.

# Usage: compile_by_folder(TARGET [FILE_TO_LEAVE_ALONE...])
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(REMOVE_ITEM sources ${ARGN})
  foreach(source ${sources})
    if(source MATCHES "^([a-z]+)/[a-z0-9_]+\\.cpp$")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
    endif()
  endforeach()
endfunction()
