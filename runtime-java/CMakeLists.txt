# The classes that nib supplies itself. They are compiled as a patch of java.base and become part of the
# executable. The `nib` package also goes into nib-api.jar, for programs to compile against.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS java.base/*.java)
set(classes ${CMAKE_CURRENT_BINARY_DIR}/classes)
set(table ${CMAKE_CURRENT_BINARY_DIR}/runtime_classes.cpp)

add_custom_command(OUTPUT ${table}
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${classes}
  COMMAND ${NIB_JAVAC} ${NIB_JAVAC_FLAGS} -g -Xlint:all -Werror -XDstringConcat=inline -XDignore.symbol.file
          --patch-module java.base=${CMAKE_CURRENT_SOURCE_DIR}/java.base -d ${classes} ${sources}
  COMMAND ${CMAKE_COMMAND} -DCLASSES=${classes} -DOUTPUT=${table} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${sources} embed.cmake
  COMMENT "Compiling nib's own Java classes"
  VERBATIM)
add_library(nib_runtime_java STATIC ${table})
target_include_directories(nib_runtime_java PRIVATE ${PROJECT_BINARY_DIR}/include/vm)

set(NIB_API_JAR ${PROJECT_BINARY_DIR}/nib-api.jar CACHE INTERNAL "The jar of the nib package")
add_custom_command(OUTPUT ${NIB_API_JAR}
  COMMAND ${CMAKE_COMMAND} -E make_directory nib
  COMMAND ${CMAKE_COMMAND} -E tar cf ${NIB_API_JAR} --format=zip nib
  WORKING_DIRECTORY ${classes}
  DEPENDS nib_runtime_java
  COMMENT "Packing nib-api.jar"
  VERBATIM)
add_custom_target(nib_api ALL DEPENDS ${NIB_API_JAR})
file(MAKE_DIRECTORY ${classes})
