# The device code that is built ahead. The back end's host code is part of shocksweep_host.
if(NOT SHOCKSWEEP_HAS_CUDA)
  return()
endif()

add_library(shocksweep_device OBJECT prebuilt_kernels.cu)
set_source_files_properties(prebuilt_kernels.cu PROPERTIES COMPILE_OPTIONS "${SHOCKSWEEP_NO_SPILLS}"
  COMPILE_DEFINITIONS SHOCKSWEEP_ALL_GPU_KERNELS=$<IF:$<BOOL:${SHOCKSWEEP_RELEASE}>,true,false>)
add_unit(shocksweep_device with_cccl measure_kernel.cu unfinished.cu)
target_link_libraries(shocksweep_device PRIVATE shocksweep_headers)

target_sources(shocksweep_host PRIVATE $<TARGET_OBJECTS:shocksweep_device>)
target_link_libraries(shocksweep_host PUBLIC ${SHOCKSWEEP_CUDA_RUNTIME})
target_compile_definitions(shocksweep_host PRIVATE SHOCKSWEEP_NVRTC_FOLDER="${CUDAToolkit_LIBRARY_DIR}"
                           SHOCKSWEEP_NVRTC_NAME="libnvrtc.so.${CUDAToolkit_VERSION_MAJOR}")
