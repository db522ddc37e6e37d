# Libraries come from the system, or from modules through CMAKE_PREFIX_PATH.
find_package(Threads REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10 REQUIRED COMPONENTS C HL)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial: install or load a parallel one, or set HDF5_ROOT")
endif()
add_library(parallel_hdf5 INTERFACE)
target_include_directories(parallel_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(parallel_hdf5 INTERFACE ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES} MPI::MPI_C)

# Defines name::name from a header and a library, which is all that some sites install.
function(find_plain_library name header)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "REQUIRED" "" "")
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES cminpack-1 suitesparse)
  find_library(${name}_LIBRARY ${name})
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    add_library(${name}::${name} UNKNOWN IMPORTED)
    set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
  elseif(ARG_REQUIRED)
    message(FATAL_ERROR "${name} (${header}) was not found: see docs/install.md")
  endif()
endfunction()

find_plain_library(cjson cjson/cJSON.h REQUIRED)
find_plain_library(muparser muParser.h REQUIRED)
find_plain_library(cminpack cminpack.h REQUIRED)
find_plain_library(nlopt nlopt.h REQUIRED)
