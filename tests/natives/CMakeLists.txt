# What scripts/missing-natives runs.

add_executable(nib-census census.cpp)
target_link_libraries(nib-census PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,nib_vm>")
set_target_properties(nib-census PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_test(NAME natives COMMAND nib-census ${NIB_JAVA_HOME})
set_tests_properties(natives PROPERTIES LABELS programs)
