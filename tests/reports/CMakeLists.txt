# The monitor statistics, as a user meets them. The programs are in testprograms/reports.

foreach(name counts threads files memory page study)
  add_test(NAME reports.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${PROJECT_BINARY_DIR} ${NIB_JAVA_HOME})
  set_tests_properties(reports.${name} PROPERTIES LABELS reports TIMEOUT 300)
endforeach()
