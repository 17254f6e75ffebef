# What takes several runs of nib to show: that seeds repeat, and that failures replay.

foreach(case seeds replays stored jobs changed-classes source-file killed bad-options)
  add_test(NAME exploration.${case}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${case} ${PROJECT_BINARY_DIR}/nib
                   ${PROJECT_BINARY_DIR}/testprograms/classes)
  set_tests_properties(exploration.${case} PROPERTIES LABELS exploration TIMEOUT 300)
endforeach()
