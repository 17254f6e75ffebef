# Unit tests: tests/unit/<layer>/*.cpp becomes the executable <layer>_tests, linked with nib_<layer>.
# Every other folder here that has a CMakeLists.txt adds its own tests.

# What the tests labelled `unit` and `sanitize` need, apart from the fixtures' classes.
add_custom_target(sanitized)
add_dependencies(sanitized runnable nib-fixtures)

find_package(Catch2 2.13 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 2.13 was not found, so the unit tests are left out")
else()
  # Catch2's macros take far longer to optimize than the tests take to run.
  add_library(nib_test_main OBJECT unit/main.cpp)
  target_compile_options(nib_test_main PUBLIC -O0 -g0)
  target_compile_definitions(nib_test_main PUBLIC CATCH_CONFIG_FAST_COMPILE)
  target_link_libraries(nib_test_main PUBLIC Catch2::Catch2)

  foreach(layer classfile threads monitors vm)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/${layer}/*.cpp)
    if(sources AND TARGET nib_${layer})
      add_executable(${layer}_tests ${sources})
      nib_batch_by_folder(${layer}_tests)
      add_dependencies(sanitized ${layer}_tests)
      target_link_libraries(${layer}_tests PRIVATE nib_${layer} nib_test_main)
      target_compile_definitions(${layer}_tests PRIVATE NIB_TEST_JAVA_HOME="${NIB_JAVA_HOME}"
                                                        NIB_TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
      add_test(NAME unit.${layer} COMMAND ${layer}_tests)
      set_tests_properties(unit.${layer} PROPERTIES LABELS unit TIMEOUT 300)
    endif()
  endforeach()
endif()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
