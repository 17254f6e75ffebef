# Has NIB write FOLDER/MODULE.image for the JDK in JAVA_HOME. The module "default" stands for none.

set(image ${FOLDER}/${MODULE}.image)
set(command ${NIB} --java-home=${JAVA_HOME} --make-image=${image})
if(NOT MODULE STREQUAL default)
  list(APPEND command --module=${MODULE})
endif()

file(MAKE_DIRECTORY ${FOLDER})
file(REMOVE ${image})
execute_process(COMMAND ${command} TIMEOUT 120 RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(WARNING "${image} could not be made (${status}), so nib will start more slowly")
endif()
