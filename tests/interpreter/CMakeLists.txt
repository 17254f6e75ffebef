add_test(NAME tail-calls COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tail_calls.sh ${CMAKE_OBJDUMP} $<TARGET_FILE:nib>)
set_tests_properties(tail-calls PROPERTIES LABELS unit)
