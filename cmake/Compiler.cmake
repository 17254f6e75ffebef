# Compiler settings that all C++ in the project shares.

option(NIB_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(NIB_BATCHES "Compile each folder as one translation unit: faster from scratch, slower after an edit" OFF)
option(NIB_FUZZ "Build the libFuzzer targets; needs clang and NIB_SANITIZE" OFF)
option(NIB_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -g1 -DNDEBUG")

add_compile_options(-Wall -Wextra -fno-strict-aliasing -ffp-contract=off)
if(NIB_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# Translated code holds 32-bit handler addresses and is saved in the start-up image, so the executable
# has a fixed address.
add_compile_options(-fno-pie)
add_link_options(-no-pie)

if(NIB_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined -fno-omit-frame-pointer)
  add_compile_definitions(NIB_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

find_program(NIB_CCACHE ccache)
if(NIB_CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${NIB_CCACHE})
endif()
