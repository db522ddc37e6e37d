# The same kernel sources are compiled once for each instruction set; base/kernels.c picks one at run time.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/base/simd/*.c)
set(kernel_objects)

function(add_kernel_set name)
  add_library(kernels_${name} OBJECT ${kernel_sources})
  target_link_libraries(kernels_${name} PRIVATE project_options)
  string(TOUPPER ${name} macro)
  target_compile_definitions(kernels_${name} PRIVATE ICS_SIMD_${macro})
  target_compile_options(kernels_${name} PRIVATE -ffp-contract=fast ${ARGN})
  set(kernel_objects ${kernel_objects} $<TARGET_OBJECTS:kernels_${name}> PARENT_SCOPE)
endfunction()

add_kernel_set(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel_set(avx2 -mavx2 -mfma)
  add_kernel_set(avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()
