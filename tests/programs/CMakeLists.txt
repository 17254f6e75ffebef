# Real programs, which must print and write the same on nib as on java.

set(NIB_DEBIAN_JARS /usr/share/java CACHE PATH "Where JLex.jar, cup.jar and js.jar are")
set(programs ${PROJECT_SOURCE_DIR}/testprograms)
set(inputs ${programs}/inputs)

function(nib_program_test name product)
  add_test(NAME programs.${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/compare.sh ${PROJECT_BINARY_DIR}/nib ${NIB_JAVA} ${product} ${ARGN})
  set_tests_properties(programs.${name} PROPERTIES LABELS programs TIMEOUT 600)
endfunction()

nib_program_test(javac benchmarks/Hello.class -m jdk.compiler/com.sun.tools.javac.Main -encoding UTF-8 -d .
                 ${NIB_TESTPROGRAM_JAVAC_ARGUMENTS})
set_tests_properties(programs.javac PROPERTIES COST 100)
nib_program_test(source-launcher stdout ${programs}/benchmarks/SmallProgram.java one two)
nib_program_test(javap stdout -m jdk.jdeps/com.sun.tools.javap.Main -c -p java.util.ArrayList)
nib_program_test(jlex java.lex.java --input ${inputs}/java.lex -cp ${NIB_DEBIAN_JARS}/JLex.jar JLex.Main java.lex)
nib_program_test(cup parser.java -jar ${NIB_DEBIAN_JARS}/cup.jar ${inputs}/java.cup)
nib_program_test(rhino stdout -jar ${NIB_DEBIAN_JARS}/js.jar ${inputs}/spreadsheet.js 120)
nib_program_test(rhino-interpreted stdout -jar ${NIB_DEBIAN_JARS}/js.jar -opt -1 ${inputs}/spreadsheet.js 120)
