find_package(benchmark REQUIRED)

# The yardsticks get the flags that their authors would give them, and none of the project's.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
function(add_yardstick name source)
  add_executable(${name} peers/${source}.cpp)
  target_compile_options(${name} PRIVATE -O3 -march=native -ffp-contract=fast ${ARGN})
endfunction()
set(widest "")
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set(widest -mprefer-vector-width=512)
endif()
add_yardstick(plain_loop plain_loop)
add_yardstick(fast_loop plain_loop -ffast-math ${widest})
add_yardstick(plain_euler plain_euler)
add_yardstick(peak peak ${widest})

get_directory_property(project_options DIRECTORY ${PROJECT_SOURCE_DIR} COMPILE_OPTIONS)
add_executable(throughput throughput.cpp)
target_compile_options(throughput PRIVATE "${project_options}")
target_compile_definitions(throughput PRIVATE SHOCKSWEEP_SWEEPS="${CMAKE_CURRENT_SOURCE_DIR}/sweeps"
                           SHOCKSWEEP_PLAIN_LOOP="$<TARGET_FILE:plain_loop>")
target_link_libraries(throughput PRIVATE shocksweep_host benchmark::benchmark)
add_dependencies(throughput plain_loop)
if(SHOCKSWEEP_HAS_CUDA)
  target_sources(throughput PRIVATE kernel_a_step.cu)
  target_compile_definitions(throughput PRIVATE SHOCKSWEEP_HAS_CUDA)
endif()

# Checks that the benchmark runs and agrees with the reference; its times are not looked at.
if(SHOCKSWEEP_TESTS AND SHOCKSWEEP_HAS_CUDA)
  add_test(NAME bench.cuda COMMAND ${PROJECT_SOURCE_DIR}/tests/cuda/on_device.sh $<TARGET_FILE:shocksweep>
           $<TARGET_FILE_DIR:ptx_stand_in> $<TARGET_FILE:throughput> "--benchmark_filter=baseline|hybrid/float64/(120|600)/")
  set_tests_properties(bench.cuda PROPERTIES LABELS cuda ENVIRONMENT BENCH_SCALE=1e-9)
endif()
