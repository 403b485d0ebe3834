find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

if(SHOCKSWEEP_HAS_NVCC)
  add_subdirectory(ptx)
endif()

# The tests spend their time in the product, so their own code is built for speed of building.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-O0>)
if(SHOCKSWEEP_SANITIZE)
  add_compile_options(-fno-sanitize=all)
endif()

add_library(test_support STATIC)
add_unit(test_support support support/solve.cpp support/variants.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE SHOCKSWEEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC shocksweep_app GTest::gmock_main)

# One suite for all back ends.
add_executable(suite_tests)
add_unit(suite_tests suite
  suite/agreement_test.cpp suite/answers_test.cpp suite/conservation_test.cpp suite/order_test.cpp suite/paper_test.cpp
  suite/parts_agreement_test.cpp suite/physics_agreement_test.cpp
  suite/failure_test.cpp suite/flux_test.cpp suite/inlet_test.cpp suite/shock_figures_test.cpp
  suite/shock_test.cpp suite/snapshot_test.cpp suite/switch_test.cpp suite/time_test.cpp suite/verdict_test.cpp)
target_link_libraries(suite_tests PRIVATE test_support)
add_test(NAME suite.cpu COMMAND suite_tests)
add_test(NAME suite.reference COMMAND suite_tests --gtest_filter=-OwnFlux.*)  # Those take a kernel each.
set_tests_properties(suite.reference PROPERTIES ENVIRONMENT SHOCKSWEEP_TEST_BACKEND=reference)

add_executable(host_tests)
add_unit(host_tests host
  host/config_test.cpp host/exact_test.cpp host/experiment_test.cpp host/figures_test.cpp host/input_file_test.cpp
  host/expression_test.cpp host/file_test.cpp host/flux_formulas_test.cpp host/formula_test.cpp host/high_order_test.cpp host/notice_test.cpp
  host/mistakes_test.cpp host/rare_input_test.cpp host/work_precision_test.cpp
  host/profile_file_test.cpp host/riemann_property_test.cpp host/shock_search_test.cpp
  host/method_of_lines_test.cpp host/own_scheme_test.cpp host/scheme_parts_test.cpp
  host/physics_input_test.cpp host/property_test.cpp host/simd_test.cpp host/stability_test.cpp host/summary_test.cpp
  host/answer_test.cpp host/cost_test.cpp host/table_test.cpp host/draws_test.cpp host/reference_test.cpp host/search_test.cpp host/vector_data_test.cpp)
target_link_libraries(host_tests PRIVATE test_support rapidcheck)
add_test(NAME host COMMAND host_tests)
set_tests_properties(host PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1974 max_success=300")
set_tests_properties(suite.cpu suite.reference host PROPERTIES LABELS host)

if(SHOCKSWEEP_SANITIZE)
  # Physics exists only in kernels on demand, so this sample of it gets a compiler that instruments them.
  add_test(NAME suite.instrumented-physics COMMAND suite_tests --gtest_filter=PhysicsAgreement.*)
  set_tests_properties(suite.instrumented-physics PROPERTIES LABELS host
    ENVIRONMENT SHOCKSWEEP_CXX=${PROJECT_SOURCE_DIR}/scripts/compilers/sanitizing-g++)
endif()

# Their time goes into kernels on demand, so scripts/sanitize.sh leaves them out.
add_executable(physics_tests)
add_unit(physics_tests physics
  physics/bed_and_duct_test.cpp physics/manufactured_test.cpp physics/mhd_test.cpp physics/source_and_diffusion_test.cpp
  physics/diffusion_property_test.cpp physics/end_property_test.cpp physics/jump_property_test.cpp physics/known_problems_test.cpp
  physics/verdict_property_test.cpp physics/warnings_test.cpp)
target_link_libraries(physics_tests PRIVATE test_support)
add_test(NAME physics COMMAND physics_tests)
set_tests_properties(physics PROPERTIES COST 150)

if(SHOCKSWEEP_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_library(other_machine MODULE imitation/other_machine.cpp)
  foreach(part answer build check cluster command_line costs data_sets docs files gallery gpus interruption kernels layers mistakes mpi names notebook python reference report snapshots tune)
    add_test(NAME program.${part} COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider test_${part}.py
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
    set_tests_properties(program.${part} PROPERTIES LABELS program
      ENVIRONMENT "SHOCKSWEEP_BUILD=${PROJECT_BINARY_DIR};SHOCKSWEEP_TEST_NVRTC=${CUDAToolkit_LIBRARY_DIR}/libnvrtc.so.13")
  endforeach()
endif()

if(SHOCKSWEEP_HAS_NVCC)
  add_executable(ptx_tests ptx/interpreter_test.cpp)
  target_link_libraries(ptx_tests PRIVATE ptx_interpreter GTest::gmock_main)
  add_test(NAME ptx-interpreter COMMAND ptx_tests)
  add_subdirectory(cuda)
  add_subdirectory(extension)
endif()

# The tests' own code keeps its counters, since the linker may take their copy of an inline function.
if(SHOCKSWEEP_COVERAGE)
  foreach(target ptx_interpreter ptx_stand_in other_machine)
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE -fno-profile-instr-generate -fno-coverage-mapping)
      get_target_property(options ${target} LINK_OPTIONS)
      list(REMOVE_ITEM options -fprofile-instr-generate)  # It would leave a file wherever a test runs.
      set_target_properties(${target} PROPERTIES LINK_OPTIONS "${options}")
    endif()
  endforeach()
endif()
