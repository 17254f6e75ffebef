#include "vm/jdk/exit.h"

#include <unistd.h>

#include <cstdio>
#include <deque>

namespace nib {
namespace {

std::deque<int (*)(int)>& exitHooks() {
  static std::deque<int (*)(int)> hooks;
  return hooks;
}

}  // namespace

void atExit(int (*hook)(int status)) { exitHooks().push_back(hook); }

void exitVm(int status) {
  // A hook is taken off before it runs, since it may end the VM itself.
  while (!exitHooks().empty()) {
    const auto hook = exitHooks().front();
    exitHooks().pop_front();
    status = hook(status);
  }
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace nib
