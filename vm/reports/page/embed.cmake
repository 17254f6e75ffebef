# Builds the web page of --stats-html into nib. Each link to a style sheet or a script in page.html is replaced by
# that file, so that a report needs no other.

block()
  set(folder ${CMAKE_CURRENT_LIST_DIR})
  file(READ ${folder}/page.html page)
  file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.css ${folder}/*.js)
  foreach(part ${parts})
    file(READ ${folder}/${part} text)
    string(REPLACE "<link rel=\"stylesheet\" href=\"${part}\">" "<style>\n${text}</style>" page "${page}")
    string(REPLACE "<script src=\"${part}\"></script>" "<script>\n${text}</script>" page "${page}")
  endforeach()
  list(TRANSFORM parts PREPEND ${folder}/)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/page.html ${parts})

  configure_file(${folder}/template.cpp.in report_page.cpp @ONLY)
  target_sources(nib_vm PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)
endblock()
