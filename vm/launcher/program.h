// Does what the command line asks for, once the class library is up.
#pragma once

namespace nib {

// Runs the program to its end, shutdown hooks included, and exits.
[[noreturn]] void runProgram();

}  // namespace nib
