# The PTX interpreter, and the library through which it stands in for the CUDA driver and runtime.
# It is never installed, and nothing links to it: tests put its folder on LD_LIBRARY_PATH.

add_library(ptx_interpreter STATIC arithmetic.cpp decoder.cpp machine.cpp memory.cpp parser.cpp)
target_include_directories(ptx_interpreter PUBLIC ${PROJECT_SOURCE_DIR}/tests)

add_library(ptx_stand_in SHARED devices.cpp driver.cpp runtime.cpp)
target_include_directories(ptx_stand_in SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_include_directories(ptx_stand_in PRIVATE $<TARGET_PROPERTY:shocksweep_headers,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(ptx_stand_in PRIVATE ptx_interpreter)
target_link_options(ptx_stand_in PRIVATE -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(ptx_stand_in PROPERTIES OUTPUT_NAME cudart SOVERSION 13
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/stand-in)
add_custom_command(TARGET ptx_stand_in POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink libcudart.so.13 $<TARGET_FILE_DIR:ptx_stand_in>/libcuda.so.1)
