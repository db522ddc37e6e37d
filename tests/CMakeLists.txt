option(ICSWEEP_REQUIRE_TESTS "Fail when a test's tools are missing, rather than leave the test out" OFF)

macro(tests_need what)
  if(ICSWEEP_REQUIRE_TESTS)
    message(FATAL_ERROR "The tests need ${what}")
  endif()
  message(STATUS "Some tests are left out: they need ${what}")
endmacro()

set(ICSWEEP_MPIRUN mpirun CACHE STRING "The launcher that the tests use")
add_library(faults MODULE faults/faults.c)
target_compile_definitions(faults PRIVATE _GNU_SOURCE)
target_link_libraries(faults PRIVATE MPI::MPI_C ${CMAKE_DL_LIBS})

set(test_environment ICSWEEP_MPIRUN=${ICSWEEP_MPIRUN} ICSWEEP=$<TARGET_FILE:icsweep> ICSWEEP_SANITIZED=$<BOOL:${ICSWEEP_SANITIZE}>
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/known-leaks.txt:print_suppressions=0)
if(NOT TARGET icsweep-fem AND NOT ICSWEEP_MINIMAL)
  tests_need("the finite-element module")
endif()

find_plain_library(cmocka cmocka.h)
if(TARGET cmocka::cmocka)
  file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
  foreach(source ${unit_tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE engine library cmocka::cmocka)
    add_test(NAME unit/${name} COMMAND ${name})
    set_tests_properties(unit/${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
                         "${test_environment};ICSWEEP_FEM_MODULE=${PROJECT_BINARY_DIR}/icsweep-fem.so")
  endforeach()
else()
  tests_need(cmocka)
endif()

# The first Python on PATH may not see the system's packages.
foreach(candidate python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import pytest, h5py" RESULT_VARIABLE lacking OUTPUT_QUIET ERROR_QUIET)
  if(NOT lacking AND NOT test_python)
    set(test_python ${candidate})
  endif()
endforeach()
if(test_python)
  file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
  foreach(source ${system_tests})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME system/${name} COMMAND ${test_python} -B -m pytest -q -rs -p no:cacheprovider ${source})
    set_tests_properties(system/${name} PROPERTIES TIMEOUT 900
                         ENVIRONMENT "${test_environment};OPENBLAS_NUM_THREADS=1" # NumPy's idle threads would spin
                         SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in ")
  endforeach()
  # These take longest, much of it in waiting, so they start first.
  foreach(name slurm hangs shared_file kill drive resume)
    set_tests_properties(system/test_${name} PROPERTIES COST 1000)
  endforeach()
else()
  tests_need("a Python with pytest and h5py")
endif()
