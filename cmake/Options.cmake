# Flags for all of the project's own code.
option(ICSWEEP_WERROR "Treat warnings as errors" OFF)
option(ICSWEEP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_library(project_options INTERFACE)
target_include_directories(project_options INTERFACE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(project_options INTERFACE _GNU_SOURCE ICSWEEP_VERSION="${PROJECT_VERSION}")
target_compile_options(project_options INTERFACE -Wall -Wextra -Wshadow -Wvla -fno-math-errno
                       $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes> $<$<BOOL:${ICSWEEP_WERROR}>:-Werror>)
if(ICSWEEP_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_definitions(project_options INTERFACE ICS_SANITIZE)
  target_compile_options(project_options INTERFACE ${sanitizers} -O1 -g -fno-omit-frame-pointer)
  target_link_options(project_options INTERFACE ${sanitizers})
endif()
