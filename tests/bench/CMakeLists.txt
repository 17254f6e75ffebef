# What scripts/bench and scripts/monitor-tables need. Their drivers are in testprograms/bench.

add_executable(nib-measure measure.cpp)
set_target_properties(nib-measure PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_target(benchmarks)
add_dependencies(benchmarks nib-measure testprograms_bench testprograms_benchmarks testprograms_classic
                 testprograms_kernels)

add_custom_target(monitor-study)
add_dependencies(monitor-study nib-measure nib_api testprograms_bench testprograms_benchmarks testprograms_study)
if(TARGET testprograms_jetty)
  add_dependencies(monitor-study testprograms_jetty)
endif()

add_test(NAME bench COMMAND ${CMAKE_COMMAND} -E env NIB_BUILD=${PROJECT_BINARY_DIR}
                            ${PROJECT_SOURCE_DIR}/scripts/bench --no-build --rounds=1 --vms=nib,xint hello tree)
set_tests_properties(bench PROPERTIES LABELS programs)
