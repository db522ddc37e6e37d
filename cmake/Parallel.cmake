# MPI and parallel HDF5, which the program needs and the library does not.
find_package(Threads REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10 REQUIRED COMPONENTS C HL)
# CMake's own flag for this changed its name in HDF5 2.0. The header's macro has not.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${HDF5_INCLUDE_DIRS})
unset(hdf5_has_mpi CACHE)
check_symbol_exists(H5_HAVE_PARALLEL H5pubconf.h hdf5_has_mpi)
unset(CMAKE_REQUIRED_INCLUDES)
if(NOT hdf5_has_mpi)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial: install or load a parallel one, or set HDF5_ROOT")
endif()
add_library(parallel_hdf5 INTERFACE)
target_include_directories(parallel_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(parallel_hdf5 INTERFACE ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES} MPI::MPI_C)
