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
