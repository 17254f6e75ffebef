# The libFuzzer targets, which scripts/fuzz builds with clang and runs.
#
# Other builds compile the sources without linking them, so that they are linted and do not go stale.

set(support ${PROJECT_SOURCE_DIR}/tests/unit/classfile)
set(targets argument_file class_file jar jimage translator)
list(TRANSFORM targets APPEND .cpp OUTPUT_VARIABLE sources)

add_library(nib_fuzz_settings INTERFACE)
target_include_directories(nib_fuzz_settings INTERFACE ${support})
target_compile_definitions(nib_fuzz_settings INTERFACE NIB_TEST_JAVA_HOME="${NIB_JAVA_HOME}")

if(NOT NIB_FUZZ)
  add_library(nib_fuzz_sources OBJECT ${sources} seeds.cpp)
  set_target_properties(nib_fuzz_sources PROPERTIES UNITY_BUILD OFF)
  target_compile_options(nib_fuzz_sources PRIVATE -O0 -g0)
  target_link_libraries(nib_fuzz_sources PRIVATE nib_fuzz_settings nib_vm)
  set_target_properties(nib_fuzz_sources PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  return()
endif()

# Coverage guides the search, so only the code under test reports it.
target_compile_options(nib_classfile PRIVATE -fsanitize=fuzzer-no-link)
file(GLOB translator_sources ${PROJECT_SOURCE_DIR}/vm/translator/*.cpp)
set_property(SOURCE ${translator_sources} ${PROJECT_SOURCE_DIR}/vm/launcher/argument_file.cpp
             TARGET_DIRECTORY nib_vm APPEND PROPERTY COMPILE_OPTIONS -fsanitize=fuzzer-no-link)

add_library(nib_fuzz_support STATIC ${support}/class_builder.cpp ${support}/class_library.cpp ${support}/exercise.cpp)
target_link_libraries(nib_fuzz_support PUBLIC nib_fuzz_settings nib_classfile)

add_executable(fuzz_seeds seeds.cpp)
target_link_libraries(fuzz_seeds PRIVATE nib_fuzz_support)

foreach(name ${targets})
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE nib_fuzz_support)
endforeach()
target_link_libraries(fuzz_argument_file PRIVATE nib_vm)
target_link_libraries(fuzz_translator PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,nib_vm>")
