cmake_minimum_required(VERSION 3.25)
project(nib VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Compiler.cmake)
include(cmake/Jdk.cmake)
include(cmake/Layers.cmake)
enable_testing()

# Each layer sees the headers of the layers it names, and no others.
foreach(folder classfile threads monitors runtime-java vm testprograms tests packaging)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
