cmake_minimum_required(VERSION 3.18)
project(icsweep VERSION 1.2.0 LANGUAGES C
        DESCRIPTION "Critical current of superconducting cables and coils, swept over their design")

option(ICSWEEP_LIBRARY_ONLY "Build the library alone, which needs no MPI or HDF5" OFF)
option(ICSWEEP_MINIMAL "Use MPI, parallel HDF5 and cJSON alone, whatever else is installed" OFF)
include(GNUInstallDirs)
include(cmake/Options.cmake)
include(cmake/Kernels.cmake)
if(NOT ICSWEEP_FUZZ)
  find_package(OpenMP REQUIRED COMPONENTS C)
endif()

# The C files under these folders of src/.
function(sources_in variable)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.c")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

sources_in(solver_sources base model field solve)
list(FILTER solver_sources EXCLUDE REGEX "/src/(base/simd/|field/fem/)")
list(APPEND solver_sources src/field/fem/loader.c)
add_library(solver STATIC ${solver_sources} ${kernel_objects})
target_link_libraries(solver PUBLIC project_options $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C> m ${CMAKE_DL_LIBS})
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/icsweep)
set_source_files_properties(src/field/fem/loader.c PROPERTIES COMPILE_DEFINITIONS
                            ICSWEEP_MODULE_FOLDER_FROM_PROGRAM="${module_folder}")

add_library(library SHARED src/library/solver.c src/library/by_struct.c)
target_link_libraries(library PRIVATE solver)
set_target_properties(library PROPERTIES OUTPUT_NAME icsweep EXPORT_NAME icsweep VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR})

include(cmake/Dependencies.cmake)
if(NOT TARGET cjson::cjson)
  return()
endif()

sources_in(reader_sources fit input sweep)
add_library(reader STATIC ${reader_sources})
target_link_libraries(reader PUBLIC solver cjson::cjson optional_libraries)
if(muparser IN_LIST libraries_found)
  enable_language(CXX) # for one file, which reaches muparser's bytecode
  target_sources(reader PRIVATE src/input/formula/muparser.cpp)
endif()
target_sources(library PRIVATE src/library/by_json.c)
target_link_libraries(library PRIVATE reader)

if(ICSWEEP_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()

include(cmake/Python.cmake)
if(ICSWEEP_LIBRARY_ONLY)
  return()
endif()

include(cmake/Parallel.cmake)
sources_in(engine_sources store run)
add_library(engine STATIC ${engine_sources})
target_link_libraries(engine PUBLIC reader parallel_hdf5 Threads::Threads)

file(GLOB_RECURSE examples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} jobs/* matlab/*.m)
list(FILTER examples INCLUDE REGEX "\\.(json|csv|geo|msh|sh|py|m)$")
add_custom_command(OUTPUT examples.c DEPENDS ${examples} cmake/Embed.cmake WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM
                   COMMAND ${CMAKE_COMMAND} "-DFILES=${examples}" -DOUTPUT=${PROJECT_BINARY_DIR}/examples.c -P cmake/Embed.cmake)

sources_in(cli_sources cli)
add_executable(icsweep ${cli_sources} examples.c)
target_link_libraries(icsweep PRIVATE engine)

include(cmake/Fem.cmake)
include(cmake/Install.cmake)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
