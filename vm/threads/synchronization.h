// The seam through which the race detector and the schedule search learn what threads do to one another.
// Without them each call costs one test for null.
#pragma once

#include "vm/heap/handle.h"

namespace nib {

// Every method runs in the thread concerned.
class SynchronizationListener {
 public:
  // These come before the operation, and may switch.
  virtual void entering(const Handle& monitor) = 0;
  virtual void unparking(const Handle& threadObject) = 0;
  virtual void interrupting(const Handle& threadObject) = 0;
  virtual void sleeping() = 0;
  virtual void ending() = 0;

  // So do these. True asks for a spurious wake-up.
  virtual bool waiting(const Handle& monitor) = 0;
  virtual bool parking() = 0;

  // These come after it, and may switch. polled() follows each renewal of the budget.
  virtual void exited(const Handle& monitor) = 0;
  virtual void polled() = 0;
  virtual void initializing(Class& klass) = 0;  // the thread has claimed the class

  // True if the listener has dealt with it in the scheduler's place. May switch.
  virtual bool yielding() = 0;

  // The rest do not switch.
  virtual void entered(Ref monitor) = 0;
  virtual void waited(Ref monitor) = 0;
  virtual void notified(Ref monitor) = 0;
  virtual void parked() = 0;
  virtual void sawInterrupt() = 0;
  virtual void threw(Ref uncaughtException) = 0;
  virtual void outlivedOthers() = 0;  // no other thread is left but daemons
  virtual void initialized(Class& klass) = 0;
  virtual void beginHousekeeping() = 0;
  virtual void endHousekeeping() = 0;

 protected:
  ~SynchronizationListener() = default;
};

inline constinit SynchronizationListener* synchronizationListener = nullptr;

// Called before a class is linked and initialized. It may run Java.
inline void (*beforeInitializing)(const Class& klass) = nullptr;

// Marks a scope in which the VM runs Java for its own ends: to load a class or to link a call site. Whichever
// thread comes first does that work, so it is neither searched nor taken to order the program's threads.
class Housekeeping {
 public:
  Housekeeping() {
    if (listener_ != nullptr) [[unlikely]] {
      listener_->beginHousekeeping();
    }
  }
  ~Housekeeping() {
    if (listener_ != nullptr) [[unlikely]] {
      listener_->endHousekeeping();
    }
  }
  Housekeeping(const Housekeeping&) = delete;
  Housekeeping& operator=(const Housekeeping&) = delete;

 private:
  SynchronizationListener* listener_ = synchronizationListener;
};

}  // namespace nib
