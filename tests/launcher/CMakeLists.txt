# The launcher, the start-up image and the installed tree, as a user meets them.

foreach(name options jars image install)
  add_test(NAME launcher.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${PROJECT_BINARY_DIR} ${NIB_JAVA_HOME})
  set_tests_properties(launcher.${name} PROPERTIES LABELS launcher TIMEOUT 300)
endforeach()
