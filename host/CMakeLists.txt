find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(PkgConfig REQUIRED)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET GLOBAL libhwy)

# What all of the project's own code compiles against.
add_library(shocksweep_headers INTERFACE)
target_include_directories(shocksweep_headers INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_link_libraries(shocksweep_headers INTERFACE fmt::fmt)

# Targets without a fused multiply-add cannot give the same bits; those processors run the scalar
# one. Scalable vectors cannot be members of a struct.
target_compile_definitions(shocksweep_headers INTERFACE HWY_BROKEN_EMU128=1
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Processors of the Skylake family decode a loop slowly if a jump in it crosses a 32-byte line.
include(CheckCXXCompilerFlag)
set(aligned_jumps -Wa,-mbranches-within-32B-boundaries)
check_cxx_compiler_flag(${aligned_jumps} SHOCKSWEEP_CAN_ALIGN_JUMPS)

foreach(real double float)
  add_library(shocksweep_lanes_${real} OBJECT cpu/lane_clocks.cpp cpu/lane_kernels.cpp)
  target_compile_definitions(shocksweep_lanes_${real} PRIVATE SHOCKSWEEP_REAL=${real})
  target_compile_options(shocksweep_lanes_${real} PRIVATE -O2
    # Lets structs of vectors live in registers.
    $<$<CXX_COMPILER_ID:GNU>:--param=sra-max-scalarization-size-Ospeed=8192>
    $<$<BOOL:${SHOCKSWEEP_CAN_ALIGN_JUMPS}>:${aligned_jumps}>
    # No vector crosses a call: every formula is inlined.
    -Wno-psabi)
  if(SHOCKSWEEP_SANITIZE)
    # Fully instrumented, these take many minutes to build. The reference runs the same formulas with all checks.
    target_compile_options(shocksweep_lanes_${real} PRIVATE -g0 -fno-sanitize=undefined -fno-sanitize-address-use-after-scope)
  endif()
  target_link_libraries(shocksweep_lanes_${real} PRIVATE shocksweep_headers PkgConfig::highway)
endforeach()

# From a config's text to its cases: all that reads what users write.
add_library(shocksweep_input STATIC
  backend/backend.cpp
  config/axis.cpp config/case_values.cpp config/cases_file.cpp config/csv.cpp config/csv_header.cpp
  config/entries.cpp config/json.cpp config/key.cpp
  config/key_documents.cpp config/setting.cpp config/case_sample.cpp config/sweep.cpp
  exact/discontinuities.cpp exact/euler_riemann.cpp exact/linear_waves.cpp exact/scalar_riemann.cpp
  exact/shallow_water_riemann.cpp exact/solutions.cpp
  expression/expression.cpp expression/parser.cpp expression/syntax_tree.cpp expression/tokens.cpp
  problem/catalog.cpp
  run/case_builder.cpp run/clawpack_frame.cpp run/input_files.cpp run/presets.cpp run/problem_builder.cpp
  run/problem_cache.cpp run/problem_keys.cpp run/profile_file.cpp run/run_keys.cpp run/tabulated.cpp
  stability/stability_case.cpp stability/stability_keys.cpp
  stencil/coefficients.cpp stencil/named_stencils.cpp stencil/stencil.cpp stencil/stencil_case.cpp
  stencil/stencil_keys.cpp
  util/file.cpp util/matrix.cpp util/resources.cpp util/text.cpp util/text_file.cpp)
target_link_libraries(shocksweep_input PUBLIC shocksweep_headers nlohmann_json::nlohmann_json Eigen3::Eigen Threads::Threads)

# A build without plotly.js embeds an empty file.
set(plotly_js ${SHOCKSWEEP_PLOTLY_JS})
if(NOT plotly_js)
  set(plotly_js ${CMAKE_CURRENT_BINARY_DIR}/empty.js)
  file(TOUCH ${plotly_js})
endif()
configure_file(report/assets.cpp.in assets.cpp @ONLY)
file(GLOB page_files report/*.html report/*.css report/*.js)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES OBJECT_DEPENDS "${page_files};${plotly_js}")

add_library(shocksweep_host STATIC
  $<TARGET_OBJECTS:shocksweep_lanes_double> $<TARGET_OBJECTS:shocksweep_lanes_float>
  backend/measure.cpp backend/shock_search.cpp
  cli/command_line.cpp cli/list_command.cpp cli/progress_bar.cpp cli/signals.cpp cli/sweep_command.cpp
  cluster/ranks.cpp
  cpu/cpu_backend.cpp
  driver/execute.cpp driver/public_api.cpp
  output/results_file.cpp output/results_text.cpp
  output/row_text.cpp output/terminal_table.cpp
  reference/reference_backend.cpp reference/reference_kernels.cpp
  report/close_ups.cpp report/maps.cpp report/report.cpp report/stored_results.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp
  run/backends.cpp run/case_checks.cpp run/failure.cpp run/run_study.cpp run/run_workload.cpp run/setup_checks.cpp
  scheduler/rows.cpp scheduler/scheduler.cpp scheduler/study.cpp
  stability/accuracy.cpp stability/amplification.cpp stability/analysis.cpp stability/internal_boundary.cpp
  stability/linear_limits.cpp stability/long_waves.cpp stability/resolvent.cpp
  stability/stability_study.cpp stability/von_neumann.cpp
  stencil/stencil_run.cpp
  summary/convergence.cpp summary/group_statistics.cpp summary/reduction.cpp summary/selections.cpp
  summary/statistics.cpp summary/summary.cpp)
target_compile_definitions(shocksweep_host PRIVATE SHOCKSWEEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(shocksweep_host PUBLIC shocksweep_input PkgConfig::highway PRIVATE shocksweep_cuda CLI11::CLI11)

# These stay alone because tests/extension and the public library bring their own objects of them.
compile_by_folder(shocksweep_input problem/catalog.cpp)
compile_by_folder(shocksweep_host reference/reference_kernels.cpp driver/public_api.cpp)

if(HDF5_FOUND)
  add_library(shocksweep_snapshots OBJECT output/hdf5_layout.cpp output/snapshot_file.cpp)
  compile_by_folder(shocksweep_snapshots)
  target_include_directories(shocksweep_snapshots SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
  target_link_libraries(shocksweep_host PRIVATE ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARY_hdf5})
else()
  add_library(shocksweep_snapshots OBJECT output/snapshot_file_absent.cpp)
endif()
target_link_libraries(shocksweep_snapshots PRIVATE shocksweep_headers)

if(MPI_FOUND)
  add_library(shocksweep_cluster OBJECT cluster/mpi_cluster.cpp)
  target_link_libraries(shocksweep_cluster PRIVATE MPI::MPI_C)
  target_compile_definitions(shocksweep_cluster PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(shocksweep_host PRIVATE ${MPI_C_LIBRARIES})
else()
  add_library(shocksweep_cluster OBJECT cluster/mpi_absent.cpp)
endif()
target_link_libraries(shocksweep_cluster PRIVATE shocksweep_headers)
target_sources(shocksweep_host PRIVATE $<TARGET_OBJECTS:shocksweep_snapshots> $<TARGET_OBJECTS:shocksweep_cluster>)

add_executable(shocksweep cli/main.cpp)
set_target_properties(shocksweep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(shocksweep PRIVATE shocksweep_host)
