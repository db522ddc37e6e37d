# The Python package, importable from python/ in the build folder. Its places.json leads to the compiled parts.
set(package ${PROJECT_BINARY_DIR}/python/icsweep)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/python/icsweep python/icsweep/*.py
     python/icsweep/py.typed)
file(GLOB_RECURSE stale ${package}/*.py)
if(stale)
  file(REMOVE ${stale})
endif()
foreach(module ${modules})
  get_filename_component(folder ${package}/${module} DIRECTORY)
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/icsweep/${module} ${package}/${module} SYMBOLIC)
endforeach()

function(write_places file library_folder program_folder)
  if(NOT ICSWEEP_LIBRARY_ONLY)
    set(program ", \"program\": \"${program_folder}/icsweep\"")
  endif()
  file(GENERATE OUTPUT ${file} CONTENT "{\"library\": \"${library_folder}/$<TARGET_FILE_NAME:library>\"${program}}\n")
endfunction()

write_places(${package}/places.json ../.. ../..)
