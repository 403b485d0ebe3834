set(stand_in $<TARGET_FILE_DIR:ptx_stand_in>)
set(on_device ${CMAKE_CURRENT_SOURCE_DIR}/on_device.sh $<TARGET_FILE:shocksweep> ${stand_in})

# The suite of all back ends, in pieces that can run side by side.
set(pieces 4)
foreach(piece RANGE 1 ${pieces})
  math(EXPR index "${piece} - 1")
  add_test(NAME suite.cuda.${piece} COMMAND ${on_device} $<TARGET_FILE:suite_tests>)
  set_tests_properties(suite.cuda.${piece} PROPERTIES LABELS cuda COST 100
    ENVIRONMENT "SHOCKSWEEP_TEST_BACKEND=cuda;GTEST_TOTAL_SHARDS=${pieces};GTEST_SHARD_INDEX=${index}")
endforeach()

# Capabilities of no real card, so that NVRTC gives the PTX of Volta, Ampere and Blackwell.
set(toolkit_12 ${PROJECT_SOURCE_DIR}/build/toolkit-12/nvidia)
set(sample ${CMAKE_CURRENT_SOURCE_DIR}/nvrtc_sample.sh $<TARGET_FILE:suite_tests> ${stand_in})
set(cuda_12 ${toolkit_12}/cuda_nvrtc/lib/libnvrtc.so.12 ${toolkit_12}/cuda_nvcc/bin/ptxas)
set(cuda_13 ${CUDAToolkit_LIBRARY_DIR}/libnvrtc.so.13 ${CUDAToolkit_BIN_DIR}/ptxas)
add_test(NAME nvrtc-12.volta COMMAND ${sample} ${cuda_12} 71 70 80 90 120)
add_test(NAME nvrtc-13.ampere COMMAND ${sample} ${cuda_13} 81 80 90 120)
add_test(NAME nvrtc-13.blackwell COMMAND ${sample} ${cuda_13} 129 121)
set_tests_properties(nvrtc-12.volta nvrtc-13.ampere nvrtc-13.blackwell PROPERTIES LABELS cuda COST 100)

add_test(NAME tables.cuda COMMAND ${on_device} ${CMAKE_CURRENT_SOURCE_DIR}/same_tables.sh $<TARGET_FILE:shocksweep>
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

add_executable(stand_in_tests devices_test.cpp planted_faults.cu)
target_link_libraries(stand_in_tests PRIVATE test_support ${CMAKE_DL_LIBS})
add_dependencies(stand_in_tests ptx_stand_in)
add_test(NAME stand-in COMMAND stand_in_tests)
set_tests_properties(stand-in PROPERTIES ENVIRONMENT_MODIFICATION LD_LIBRARY_PATH=path_list_prepend:${stand_in})

add_test(NAME spills-fail-the-build
         COMMAND ${CMAKE_CUDA_COMPILER} ${SHOCKSWEEP_NO_SPILLS} -cubin ${CMAKE_CURRENT_SOURCE_DIR}/spilling.cu -o spilling.cubin)
set_tests_properties(spills-fail-the-build PROPERTIES PASS_REGULAR_EXPRESSION "error *: Registers are spilled")
set_tests_properties(tables.cuda stand-in spills-fail-the-build PROPERTIES LABELS cuda)

# ctest hides the output of tests that pass, so this one line is printed after them.
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/CTestCustom.cmake
     CONTENT "set(CTEST_CUSTOM_POST_TEST \"$<JOIN:${on_device}, > true\")\n")
