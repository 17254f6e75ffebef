find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

nib_layer(vm classfile threads monitors)
target_link_libraries(nib_vm PUBLIC fmt::fmt ZLIB::ZLIB)
target_link_libraries(nib_vm PRIVATE nib_runtime_java nlohmann_json::nlohmann_json)
include(reports/page/embed.cmake)
set_source_files_properties(jdk/home.cpp PROPERTIES COMPILE_DEFINITIONS NIB_BUILD_JAVA_HOME="${NIB_JAVA_HOME}")
set_source_files_properties(jdk/properties.cpp PROPERTIES COMPILE_DEFINITIONS NIB_VERSION="${PROJECT_VERSION}")

# Handlers pass control on by tail calls. g++ 12 cannot be asked for one, so they are always optimized, and never
# instrumented in a way that would keep a frame alive.
file(GLOB handler_sources CONFIGURE_DEPENDS interpreter/handlers/*.cpp races/access_handlers.cpp)
set_source_files_properties(${handler_sources} PROPERTIES
  COMPILE_OPTIONS "-O2;-foptimize-sibling-calls;-fomit-frame-pointer;-fno-sanitize=all;-fno-stack-protector;-fno-tree-vectorize")

option(NIB_PROFILE_OPERATIONS "Count the runs of operations, for scripts/pick-superinstructions" OFF)
if(NIB_PROFILE_OPERATIONS)
  set_source_files_properties(${handler_sources} PROPERTIES COMPILE_DEFINITIONS NIB_PROFILE_OPERATIONS)
endif()

# Nothing names the tables of natives, so the whole library has to be linked.
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/launcher/main.cpp)
  add_executable(nib launcher/main.cpp)
  target_link_libraries(nib PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,nib_vm>")
  set_target_properties(nib PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# A start-up image knows its executable by the build ID. Without one nib only starts more slowly, so a failure
# here is a warning.
set(NIB_IMAGE_INSTALL_DIR lib/nib CACHE INTERNAL "Where the start-up images go, below the prefix")
set_source_files_properties(image/store.cpp PROPERTIES
  COMPILE_DEFINITIONS NIB_INSTALLED_IMAGES="../${NIB_IMAGE_INSTALL_DIR}")
target_link_options(nib PRIVATE LINKER:--build-id)
# Otherwise each fork of --explore would look up again the library functions that only forks call.
target_link_options(nib PRIVATE LINKER:-z,now)
foreach(module default jdk.compiler)
  add_custom_command(OUTPUT ${module}.stamp
    COMMAND ${CMAKE_COMMAND} -DNIB=$<TARGET_FILE:nib> -DJAVA_HOME=${NIB_JAVA_HOME} -DMODULE=${module}
            -DFOLDER=${PROJECT_BINARY_DIR}/images -P ${CMAKE_CURRENT_SOURCE_DIR}/image/make.cmake
    COMMAND ${CMAKE_COMMAND} -E touch ${module}.stamp
    DEPENDS nib image/make.cmake ${NIB_JAVA_HOME}/lib/modules
    COMMENT "Making the start-up image ${module}.image"
    VERBATIM)
endforeach()
add_custom_target(images ALL DEPENDS default.stamp jdk.compiler.stamp)

# All that a run of nib needs. scripts/run builds this and no more.
add_custom_target(runnable)
add_dependencies(runnable nib images)
