# Compiles testprograms/<area>/ into testprograms/classes in the build folder, as the target testprograms_<area>.
# An area is a Java package. If it has a file named javac.options, javac reads further options from it.
# A file named libraries lists the jars that it needs; without them the area is left out.

set(classes ${CMAKE_CURRENT_BINARY_DIR}/classes)
set(api_jar "")
set(api_target "")
if(TARGET nib_api)
  set(api_jar ${PROJECT_BINARY_DIR}/nib-api.jar)
  set(api_target nib_api)
endif()

# The JDK's copy of ASM makes the bytecode that javac never emits. Without ignore.symbol.file, naming
# sun.misc.Unsafe is a warning that nothing can suppress.
set(options -g -Xlint:all -Werror -proc:none -XDignore.symbol.file
            --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
            --add-exports=java.base/jdk.internal.misc=ALL-UNNAMED)
set(whole_run ${options})
set(whole_class_path ${api_jar})

add_custom_target(testprograms ALL)
file(GLOB support CONFIGURE_DEPENDS support/*.java)
file(GLOB areas CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(area ${areas})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${area}/*.java)
  set(libraries "")
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${area}/libraries)
    file(STRINGS ${area}/libraries libraries)
  endif()
  file(GLOB installed CONFIGURE_DEPENDS ${libraries} ${area}/libraries)
  list(REMOVE_ITEM installed ${CMAKE_CURRENT_SOURCE_DIR}/${area}/libraries)
  list(SORT libraries)
  if(NOT sources OR NOT "${installed}" STREQUAL "${libraries}")
    continue()
  endif()
  list(APPEND whole_class_path ${libraries})
  string(JOIN : class_path ${CMAKE_CURRENT_SOURCE_DIR} ${api_jar} ${libraries})
  file(GLOB own_options_file CONFIGURE_DEPENDS ${area}/javac.options)
  list(TRANSFORM own_options_file PREPEND @ OUTPUT_VARIABLE own_options)
  list(APPEND whole_run ${own_options} ${sources})
  add_custom_command(
    OUTPUT ${area}.stamp
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${classes}/${area}
    COMMAND ${NIB_JAVAC} ${NIB_JAVAC_FLAGS} ${options} ${own_options} -sourcepath ${CMAKE_CURRENT_SOURCE_DIR}
            -cp ${class_path} -implicit:none -d ${classes} ${sources}
    COMMAND ${CMAKE_COMMAND} -E touch ${area}.stamp
    DEPENDS ${sources} ${support} ${own_options_file} ${api_jar} ${api_target}
    COMMENT "Compiling testprograms/${area}"
    VERBATIM)
  add_custom_target(testprograms_${area} DEPENDS ${area}.stamp)
  add_dependencies(testprograms testprograms_${area})
  if(NOT area STREQUAL "support")
    add_dependencies(testprograms_${area} testprograms_support)
  endif()
endforeach()

# The arguments that compile all areas in one run, which tests/programs has javac do on nib.
string(JOIN : class_path ${CMAKE_CURRENT_SOURCE_DIR} ${whole_class_path})
set(NIB_TESTPROGRAM_JAVAC_ARGUMENTS -cp ${class_path} ${whole_run} PARENT_SCOPE)
