# nib-fixtures, the fixture runner, and the CTest tests that use it. docs/testing.md describes both.

find_package(fmt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(nib-fixtures ${sources})
nib_batch_by_folder(nib-fixtures)
target_compile_options(nib-fixtures PRIVATE -O0)
target_compile_definitions(nib-fixtures PRIVATE NIB_DEFAULT_JAVA="${NIB_JAVA}")
target_include_directories(nib-fixtures PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(nib-fixtures PRIVATE fmt::fmt nib_classfile)
set_target_properties(nib-fixtures PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(NIB_FIXTURE_CLASSES ${PROJECT_BINARY_DIR}/testprograms/classes CACHE PATH "The fixtures' classes")

function(nib_fixture_test name label)
  add_test(NAME fixtures.${name} COMMAND nib-fixtures --jobs=1 --classes=${NIB_FIXTURE_CLASSES} ${ARGN})
  set_tests_properties(fixtures.${name} PROPERTIES LABELS "fixtures;${label}" TIMEOUT 900)
endfunction()

set(programs ${PROJECT_SOURCE_DIR}/testprograms)
file(GLOB areas LIST_DIRECTORIES true RELATIVE ${programs} ${programs}/*)
foreach(area ${areas})
  if(IS_DIRECTORY ${programs}/${area})
    nib_fixture_test(${area} nib --allow-none ${programs}/${area})
  endif()
endforeach()

# These runs are too short to repay HotSpot's optimizing compiler.
nib_fixture_test(on-java java --vm=${NIB_JAVA} --vm-option=-XX:TieredStopAtLevel=1 --slowdown=2 ${programs})
set_tests_properties(fixtures.on-java PROPERTIES COST 200)
nib_fixture_test(stress-gc stress --tag=gc --vm-option=--stress-gc --slowdown=5 ${programs})
nib_fixture_test(quantum-1 stress --tag=threads --vm-option=--quantum=1 --slowdown=5 ${programs})
nib_fixture_test(thin stress --tag=threads --vm-option=--monitors=thin ${programs})
nib_fixture_test(elide stress --tag=threads --vm-option=--monitors=elide ${programs})
nib_fixture_test(yield-before-lock stress --tag=threads --vm-option=--yield-before-lock ${programs})
if(NIB_SANITIZE)
  nib_fixture_test(sanitize sanitize --tag=sanitize --slowdown=10 --jobs=2 ${programs})
endif()

add_test(NAME runner COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/self_test.sh $<TARGET_FILE:nib-fixtures> ${NIB_JAVAC})
set_tests_properties(runner PROPERTIES LABELS java)
