if(NOT SHOCKSWEEP_HAS_CUDA)
  add_library(shocksweep_cuda STATIC cuda_absent.cpp launch_plan.cpp)
  target_link_libraries(shocksweep_cuda PRIVATE shocksweep_headers)
  return()
endif()

foreach(real double float)
  add_library(shocksweep_kernels_${real} OBJECT kernels.cu)
  target_compile_definitions(shocksweep_kernels_${real} PRIVATE SHOCKSWEEP_REAL=${real})
  target_compile_options(shocksweep_kernels_${real} PRIVATE ${SHOCKSWEEP_NO_SPILLS})
  target_link_libraries(shocksweep_kernels_${real} PRIVATE shocksweep_headers)
endforeach()

add_library(shocksweep_cuda STATIC
  $<TARGET_OBJECTS:shocksweep_kernels_double> $<TARGET_OBJECTS:shocksweep_kernels_float>
  cuda_backend.cu devices.cu launch_plan.cpp measure_kernels.cu unfinished.cu)
target_link_libraries(shocksweep_cuda PUBLIC ${SHOCKSWEEP_CUDA_RUNTIME} PRIVATE shocksweep_headers shocksweep_host)
