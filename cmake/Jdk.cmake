# Finds a JDK 17 and sets NIB_JAVA_HOME, NIB_JAVA, NIB_JAVAC and NIB_JAR.
#
# Other JDKs may be installed beside it, and any of them may own `java` on the PATH, so a candidate is judged by
# its `release` file. -DNIB_JAVA_HOME=DIR names one outright.

function(nib_is_jdk_17 home result)
  set(version "")
  if(EXISTS "${home}/release" AND EXISTS "${home}/bin/javac" AND EXISTS "${home}/lib/modules")
    file(STRINGS "${home}/release" version REGEX "^JAVA_VERSION=\"17[.\"]")
  endif()
  if(version)
    set(${result} TRUE PARENT_SCOPE)
  else()
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

function(nib_find_jdk_17 result)
  file(GLOB installed /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk*)
  find_program(javac_on_path javac NO_CACHE)
  set(home_on_path "")
  if(javac_on_path)
    file(REAL_PATH "${javac_on_path}" home_on_path)
    cmake_path(GET home_on_path PARENT_PATH home_on_path)
    cmake_path(GET home_on_path PARENT_PATH home_on_path)
  endif()
  foreach(home $ENV{JAVA_HOME} ${home_on_path} ${installed})
    nib_is_jdk_17("${home}" usable)
    if(usable)
      file(REAL_PATH "${home}" home)
      set(${result} "${home}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "No JDK 17 was found. Install openjdk-17-jdk-headless, or pass -DNIB_JAVA_HOME=DIR.")
endfunction()

if(NOT NIB_JAVA_HOME)
  nib_find_jdk_17(nib_found_home)
  set(NIB_JAVA_HOME "${nib_found_home}" CACHE PATH "The JDK 17 to build against" FORCE)
  message(STATUS "Found JDK 17: ${NIB_JAVA_HOME}")
endif()
nib_is_jdk_17("${NIB_JAVA_HOME}" nib_home_is_usable)
if(NOT nib_home_is_usable)
  message(FATAL_ERROR "NIB_JAVA_HOME (${NIB_JAVA_HOME}) is not a JDK 17. Name another, or pass -DNIB_JAVA_HOME= "
                      "to search.")
endif()

set(NIB_JAVA "${NIB_JAVA_HOME}/bin/java")
set(NIB_JAVAC "${NIB_JAVA_HOME}/bin/javac")
set(NIB_JAR "${NIB_JAVA_HOME}/bin/jar")

# A javac run is too short to repay HotSpot's optimizing compiler or its parallel collector.
set(NIB_JAVAC_FLAGS -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -encoding UTF-8)
