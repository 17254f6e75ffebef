# What `cmake --install` puts in place, and the Debian package of it. nib finds its images relative to its own
# path, so the tree can be moved.

include(GNUInstallDirs)

add_custom_command(OUTPUT nib.1
  COMMAND ${CMAKE_COMMAND} -DNIB=$<TARGET_FILE:nib> -DVERSION=${PROJECT_VERSION} -DOUTPUT=nib.1
          -P ${CMAKE_CURRENT_SOURCE_DIR}/man_page.cmake
  DEPENDS nib man_page.cmake nib.1.in
  COMMENT "Writing the man page"
  VERBATIM)
add_custom_target(man_page ALL DEPENDS nib.1)

install(TARGETS nib nib-fixtures DESTINATION bin)
install(DIRECTORY ${PROJECT_BINARY_DIR}/images/ DESTINATION ${NIB_IMAGE_INSTALL_DIR} FILES_MATCHING PATTERN *.image)
install(FILES ${NIB_API_JAR} DESTINATION ${CMAKE_INSTALL_DATADIR}/java)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/nib.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME nib)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The nib project <nib@localhost>" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Java 17 interpreter with its own threads")
set(CPACK_PACKAGE_DESCRIPTION "nib runs unmodified Java 17 programs on OpenJDK's class library. It can count\n\
their thread switches and locks, repeat a schedule, and search for one that fails.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION java)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps sees neither the class library nor libzip, which is loaded at run time.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openjdk-17-jre-headless, libzip${NIB_LIBZIP_ABI}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openjdk-17-jdk-headless, bash-completion")
include(CPack)
