# Finds the CUDA toolkit and sets SHOCKSWEEP_HAS_CUDA. Without one, the build is CPU-only.

set(SHOCKSWEEP_HAS_CUDA OFF)
if(SHOCKSWEEP_CUDA)
  find_package(CUDAToolkit 13 QUIET)
endif()
if(NOT SHOCKSWEEP_CUDA OR NOT CUDAToolkit_FOUND)
  message(STATUS "shocksweep: building without CUDA (it needs toolkit 13 or later)")
  return()
endif()
set(SHOCKSWEEP_HAS_CUDA ON)

if(SHOCKSWEEP_RELEASE)
  # All from one PTX, the one that the tests execute; the driver compiles it for later GPUs.
  set(CMAKE_CUDA_ARCHITECTURES OFF)
  set(release_code "-gencode=arch=compute_75,code=[sm_75,sm_80,sm_86,sm_89,sm_90,sm_100,sm_120,compute_75]")
elseif(NOT CMAKE_CUDA_ARCHITECTURES)
  # This machine's GPU. With none, the oldest: its PTX runs on all later ones.
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                  OUTPUT_VARIABLE capability ERROR_QUIET)
  set(CMAKE_CUDA_ARCHITECTURES 75)
  if(capability MATCHES "^([0-9]+)\\.([0-9])")
    if("${CMAKE_MATCH_1}${CMAKE_MATCH_2}" GREATER 75)
      set(CMAKE_CUDA_ARCHITECTURES "${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
    endif()
  endif()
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
set(cuda_options ${release_code} -fmad=false -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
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
