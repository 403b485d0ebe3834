# The CUDA back end needs no toolkit, as NVRTC compiles its kernels for the card that it finds.
# With nvcc 13, some are built ahead too; this sets SHOCKSWEEP_HAS_NVCC if so.

set(SHOCKSWEEP_HAS_NVCC OFF)
if(NOT SHOCKSWEEP_CUDA OR SHOCKSWEEP_WHEEL)
  return()
endif()
if(NOT CMAKE_CROSSCOMPILING)
  find_package(CUDAToolkit 12 QUIET)
endif()
execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                OUTPUT_VARIABLE capability ERROR_QUIET)
set(own_card 0)
if(capability MATCHES "^([0-9]+)\\.([0-9])")
  set(own_card "${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
endif()
# A login node does not know the cards of its cluster.
if(NOT CUDAToolkit_FOUND OR CUDAToolkit_VERSION VERSION_LESS 13 OR
   NOT (own_card GREATER_EQUAL 75 OR CMAKE_CUDA_ARCHITECTURES OR is_package OR SHOCKSWEEP_TESTS OR SHOCKSWEEP_BENCH))
  message(STATUS "shocksweep: GPU kernels will all be compiled when first needed")
  return()
endif()
set(SHOCKSWEEP_HAS_NVCC ON)

set(SHOCKSWEEP_MACHINE_CODE __CUDA_ARCH_LIST__)
if(SHOCKSWEEP_RELEASE OR NOT CMAKE_CUDA_ARCHITECTURES)
  set(cards 75)
  if(SHOCKSWEEP_RELEASE)
    list(APPEND cards 80 86 89 90 100 120)
  elseif(own_card GREATER 75)
    list(APPEND cards ${own_card})
  endif()
  # All from one PTX, the one that the tests execute.
  set(CMAKE_CUDA_ARCHITECTURES OFF)
  list(JOIN cards ",sm_" machine_code)
  set(code_option "-gencode=arch=compute_75,code=[sm_${machine_code},compute_75]")
  list(JOIN cards "0," SHOCKSWEEP_MACHINE_CODE)
  string(APPEND SHOCKSWEEP_MACHINE_CODE 0)
endif()

if(NOT CMAKE_CUDA_COMPILER)
  set(CMAKE_CUDA_COMPILER ${CUDAToolkit_NVCC_EXECUTABLE})
endif()
enable_language(CUDA)
set(CMAKE_CUDA_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CUDA_RUNTIME_LIBRARY None)

# CMake 3.25.1 does not know nvcc's flag for C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA_STANDARD 20)
set(CMAKE_CUDA_STANDARD_REQUIRED ON)

# Fusing is off for the same reason as on the host.
set(cuda_options ${code_option} -fmad=false -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
if(SHOCKSWEEP_WERROR)
  list(APPEND cuda_options -Werror=all-warnings -Xcompiler=-Werror)
endif()

# A release or a wheel needs only a driver. The tests swap the runtime for an interpreter of plain PTX.
if((SHOCKSWEEP_RELEASE OR SKBUILD) AND NOT SHOCKSWEEP_TESTS)
  set(SHOCKSWEEP_CUDA_RUNTIME CUDA::cudart_static)
  list(APPEND cuda_options --compress-mode=size)
else()
  set(SHOCKSWEEP_CUDA_RUNTIME CUDA::cudart)
  list(APPEND cuda_options --no-compress)
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:CUDA>:${cuda_options}>")

# Any spill, or other use of local memory, in a time-stepping kernel fails the build.
set(SHOCKSWEEP_NO_SPILLS -Xptxas=-warn-spills,-warn-lmem-usage,-Werror)
