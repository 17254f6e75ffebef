// The one way out of a running VM.
#pragma once

namespace nib {

// Hooks run in the order of their registration, in the thread that ends the VM, after Java's shutdown hooks.
// Each is given the exit status so far and returns the one to go on with.
void atExit(int (*hook)(int status));

// Runs the hooks and ends the process.
[[noreturn]] void exitVm(int status);

}  // namespace nib
