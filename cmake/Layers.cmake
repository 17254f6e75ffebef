# nib_layer(<folder> [<layer>...]) makes the library nib_<folder> from every source file below the folder.
#
# Headers are included as "<folder>/file.h". A layer's include path holds a link to its own folder alone, so
# including a layer that was not named here fails to compile.
function(nib_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(nib_${folder} STATIC ${sources})
  nib_batch_by_folder(nib_${folder})

  set(include_root ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/${folder} SYMBOLIC)
  target_include_directories(nib_${folder} PUBLIC ${include_root})

  foreach(layer ${ARGN})
    target_link_libraries(nib_${folder} PUBLIC nib_${layer})
  endforeach()
endfunction()

# With NIB_BATCHES, the target's sources in one folder are compiled together, so the headers are parsed once. Names
# that are private to a file therefore have to be unique in its folder.
function(nib_batch_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${NIB_BATCHES} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
