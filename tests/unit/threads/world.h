// A scheduler with a few threads in it, for one test. Inside a thread use CHECK, since REQUIRE throws.
#pragma once

#include <functional>
#include <new>
#include <string>
#include <utility>

#include "threads/budget.h"
#include "threads/context_array.h"
#include "threads/scheduler.h"

namespace nib::tests {

template <class Base>
class World {
 public:
  static constexpr size_t kStackSize = 256 * 1024;

  struct Thread : Base {
    std::function<void()> body;
  };

  explicit World(threads::Settings settings = {}) {
    settings.body = [] { std::exchange(static_cast<Thread*>(threads::current)->body, {})(); };
    threads::configureStacks(kStackSize, 1);
    threads::configureContexts(sizeof(Thread),
                               [](void* slot) -> threads::Context* { return new (slot) Thread; });
    threads::configure(settings);
  }

  Thread& spawn(uint8_t priority, const std::function<void()>& body, size_t stackSize = 0) {
    auto& thread = static_cast<Thread&>(*threads::allocateContext(stackSize));
    thread.body = body;
    thread.priority = priority;
    if constexpr (requires { thread.basePriority; }) {
      thread.basePriority = priority;
    }
    threads::start(thread);
    return thread;
  }

  Thread& spawn(std::function<void()> body) { return spawn(threads::kNormalPriority, std::move(body)); }

  // Runs the threads to their ends, and gives what they wrote to the log.
  std::string run() {
    threads::run();
    return log;
  }

  std::string log;
};

// What an interpreter does at each call and loop.
inline void poll(int count = 1) {
  for (; count > 0; --count) {
    if (--threads::budget < 0) {
      threads::renewBudget();
    }
  }
}

}  // namespace nib::tests
