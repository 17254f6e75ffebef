// A place for threads to wait on the VM's own conditions. Interrupts do not end the wait.
#pragma once

#include "threads/list.h"

namespace nib {

struct JavaThread;

class WaitQueue {
 public:
  // Switches threads, so the collector may run. Test the condition again afterwards.
  void wait();
  void wakeAll();

 private:
  struct Waiter {
    JavaThread* thread;
    threads::Links<Waiter> links;
  };

  threads::List<Waiter, &Waiter::links> waiters_;
};

}  // namespace nib
