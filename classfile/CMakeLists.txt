nib_layer(classfile)

# libzip is loaded when the first jar is opened (see jar.cpp), so the build needs its header and its soname.
find_path(NIB_LIBZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(NIB_LIBZIP zip REQUIRED)
file(REAL_PATH ${NIB_LIBZIP} libzip_file)
string(REGEX MATCH "libzip\\.so(\\.[0-9]+)?" libzip_soname ${libzip_file})
string(REGEX MATCH "[0-9]+$" libzip_abi ${libzip_soname})
set(NIB_LIBZIP_ABI "${libzip_abi}" CACHE INTERNAL "The number in the name of Debian's libzip package")
set_source_files_properties(jar.cpp PROPERTIES COMPILE_DEFINITIONS NIB_LIBZIP_SONAME="${libzip_soname}")

target_include_directories(nib_classfile PRIVATE ${NIB_LIBZIP_INCLUDE_DIR})
target_link_libraries(nib_classfile PRIVATE ${CMAKE_DL_LIBS})
