// What the tracker tells the schedule search: each point at which a switch could matter.
#pragma once

#include "threads/context.h"
#include "vm/races/detector.h"

namespace nib::races {

enum class Action : uint8_t {
  kBegin,  // what a thread that has not run yet is about to do
  kRead,
  kWrite,
  kVolatileRead,
  kVolatileWrite,
  kUpdate,  // an atomic read and write
  kEnter,
  kExit,
  kWait,
  kNotify,
  kInitialize,  // it has claimed a class of the program, and is about to run its initializer
  kPark,
  kUnpark,
  kInterrupt,
  kSleep,
  kYield,
  kCompute,  // a thousand polls have gone by without another step
  kEnd,
};

struct Step {
  Action action = Action::kBegin;

  // The program can tell what happens here. The other steps lie inside a library call that is meant to look
  // atomic.
  bool isMajor = true;

  PlaceId place = 0;
  uintptr_t address = 0;  // of the variable, monitor or thread, until the next collection; or 0
  Variable variable;      // offset 0 stands for the object itself
};

class Stepper {
 public:
  // May switch. The step takes place when it returns.
  virtual void step(const Step& step) = 0;

  // After a step that waits or parks.
  virtual bool wakesSpuriously() = 0;

  // The rest do not switch.
  virtual void witnessed(const Step& step) = 0;  // something that is no step, but belongs in a report
  virtual void raced(const Race& race) = 0;
  virtual void threw(Ref uncaughtException) = 0;
  virtual void becameReady(threads::Context& thread, uint32_t number) = 0;
  virtual void stopped(threads::Context& thread, uint32_t number) = 0;

  // May switch. It stands in for the steps of a thread that is doing housekeeping.
  virtual void polledInHousekeeping() = 0;

 protected:
  ~Stepper() = default;
};

}  // namespace nib::races
