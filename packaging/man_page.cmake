# Writes the man page to OUTPUT. Its list of options is the one that `NIB --help` prints.

execute_process(COMMAND ${NIB} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "\n[A-Z][a-z ]*:\n.*" OPTIONS "${help}")
string(REGEX REPLACE "\n([A-Z][A-Za-z ]*):\n" ".SS \\1\n" OPTIONS "${OPTIONS}")
string(REGEX REPLACE "  (-([^ \n]| [^ \n])*)  +([^\n]*)" ".TP\n.B \\1\n\\\\&\\3" OPTIONS "${OPTIONS}")
string(REPLACE "\n\n" "\n.PP\n" OPTIONS "${OPTIONS}")
string(REPLACE "-" "\\-" OPTIONS "${OPTIONS}")
string(STRIP "${OPTIONS}" OPTIONS)
configure_file(${CMAKE_CURRENT_LIST_DIR}/nib.1.in ${OUTPUT} @ONLY)
file(TOUCH ${OUTPUT})
