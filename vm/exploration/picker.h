// Who makes the choices of a run.
#pragma once

#include <deque>
#include <memory>

#include "vm/exploration/ready_threads.h"

namespace nib::exploration {

using Threads = std::span<SearchedThread* const>;

class Picker {
 public:
  virtual ~Picker() = default;

  // At every step, before any choice. `visit` counts the major steps at its site, from 1; it is 0 for the
  // others.
  virtual void noteStep(SearchedThread& /*self*/, uint32_t /*visit*/) {}

  // `self` is null if the running thread has blocked or ended. Another thread is ready.
  virtual SearchedThread& pickThread(SearchedThread* self) = 0;

  // For kNotify and kSuccessor.
  virtual SearchedThread& pickWaiter(Event::Kind kind, SearchedThread& self, Threads waiters) = 0;

  // For kSpuriousWakeUp and kDelay.
  virtual bool wants(Event::Kind kind, SearchedThread& self) = 0;

  virtual bool hasLeftScript() const { return false; }
};

// strategies.cpp
std::unique_ptr<Picker> makeRandomPicker(const Plan& plan, ReadyThreads& ready);

// script.cpp. It leaves out what cannot be done. After the end, it switches only when it has to.
std::unique_ptr<Picker> makeScriptPicker(const Schedule& script, ReadyThreads& ready,
                                         std::deque<SearchedThread>& threads);

}  // namespace nib::exploration
