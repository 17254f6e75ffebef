# Writes the class files below CLASSES into OUTPUT, as the table that vm/classes/runtime_classes.h declares.

file(GLOB_RECURSE files RELATIVE ${CLASSES} ${CLASSES}/*.class)
set(entries "")
foreach(file ${files})
  file(READ ${CLASSES}/${file} bytes HEX)
  file(SIZE ${CLASSES}/${file} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(REGEX REPLACE "\\.class$" "" name "${file}")
  string(APPEND entries "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "// Made by runtime-java/embed.cmake.
#include \"vm/classes/runtime_classes.h\"

constexpr nib::RuntimeClass kClasses[] = {
${entries}};

std::span<const nib::RuntimeClass> nib::runtimeClasses() { return kClasses; }
")
